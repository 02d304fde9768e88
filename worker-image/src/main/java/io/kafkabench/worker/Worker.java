package io.kafkabench.worker;

import io.fabric8.kubernetes.client.KubernetesClientException;
import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Durations;
import io.kafkabench.worker.clock.SharedClock;
import io.kafkabench.worker.connect.Mounts;
import io.kafkabench.worker.exchange.Exchange;
import io.kafkabench.worker.exchange.Uplink;
import io.kafkabench.worker.link.Hub;
import io.kafkabench.worker.step.Crew;
import io.kafkabench.worker.step.Standing;
import io.kafkabench.worker.step.StepRun;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A worker's life: claim its slot, run each step that the control document gives it, and leave. */
public final class Worker {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
    private static final Duration FIRST_CONTACT = Duration.ofSeconds(60);

    /** How long a worker waits for its next step, or to hand in its last report, while the operator or the API server is away. */
    private static final Duration PATIENCE = Duration.ofMinutes(15);

    private static final Duration TERMINATED_PATIENCE = Duration.ofSeconds(3);

    private final Identity identity;
    private final Exchange exchange;
    private final Mounts mounts;
    private final SharedClock clock;
    private volatile boolean terminated;
    private volatile @Nullable Standing standing;

    /** {@code name} tells this process from any other that is started for the same slot. {@code linkAddress} is where worker 0 listens. */
    public record Identity(int index, String name, @Nullable String node, InetSocketAddress linkAddress) {}

    public Worker(Identity identity, Exchange exchange, Mounts mounts, Clock wall) {
        this.identity = identity;
        this.exchange = exchange;
        this.mounts = mounts;
        this.clock = new SharedClock(wall);
    }

    /** Has {@link #run} hand in what it has, clean up and return. */
    public void terminate() {
        Standing current = standing;
        if (current != null && !current.report().stage().reached(WorkerStage.Finished)) {
            current.fail(
                    Notice.of(
                            Reason.WorkerLost,
                            "It was terminated during the run, and is not replaced, since its load would run twice. Change spec.rerun to run again"));
        }
        terminated = true;
    }

    /** False if the worker met a fault. */
    public boolean run() throws IOException {
        Optional<Control> first = firstContact();
        if (first.isEmpty()) {
            LOG.info("Another process has this worker's slot, or the run is over. Nothing to do");
            return true;
        }
        Control control = first.get();
        Standing own = new Standing(control.run().runId(), identity.index(), clock);
        try (Uplink uplink = new Uplink(exchange, control, own::report);
                Hub hub = identity.index() == 0
                        ? new Hub(identity.linkAddress(), control.run().token(), clock)
                        : null) {
            own.onChange(uplink::reportNow);
            standing = own;
            uplink.start();
            Crew crew = new Crew(identity.index(), identity.node(), mounts, clock, uplink, own, hub, () -> terminated);
            do {
                control = uplink.control();
                StepRun.run(crew, control.step());
            } while (!control.lastStep() && awaitNextStep(crew, control.step().index()));
            Waiter.UNSTOPPABLE.until(() -> uplink.allSent() || terminated, Waiter.in(PATIENCE));
            Waiter.UNSTOPPABLE.until(uplink::allSent, Waiter.in(TERMINATED_PATIENCE));
            return !own.failed();
        }
    }

    private static boolean awaitNextStep(Crew crew, int done) {
        if (!Waiter.UNSTOPPABLE.until(
                () -> crew.stopped() || crew.uplink().control().step().index() > done, Waiter.in(PATIENCE))) {
            crew.standing()
                    .fail(Notice.of(
                            Reason.StartTimeout,
                            "No next step was signalled for " + Durations.format(PATIENCE)
                                    + ". Check that the operator stays up, and change spec.rerun to run again"));
        }
        return !crew.stopped();
    }

    /** The network and the run's rights may both take a moment to reach a new pod. */
    private Optional<Control> firstContact() {
        long deadline = Waiter.in(FIRST_CONTACT);
        while (true) {
            try {
                Optional<Control> control = exchange.control().map(text -> Documents.read(text, Control.class));
                return control.isPresent() && !control.get().stop() && exchange.claim(identity.name())
                        ? control
                        : Optional.empty();
            } catch (KubernetesClientException e) {
                if (terminated || System.nanoTime() - deadline > 0) {
                    throw e;
                }
                Waiter.UNSTOPPABLE.pause(Duration.ofMillis(500));
            }
        }
    }
}
