package io.kafkabench.worker;

import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.kafkabench.api.spec.BrokerPodsSpec;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Durations;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.control.Backoff;
import io.kafkabench.worker.control.ConfigMapControlStore;
import io.kafkabench.worker.control.ControlClient;
import io.kafkabench.worker.control.ControlStore;
import io.kafkabench.worker.disruption.BrokerControl;
import io.kafkabench.worker.disruption.BrokerControls;
import io.kafkabench.worker.disruption.BrokerPods;
import io.kafkabench.worker.disruption.EmbeddedBrokerFiles;
import io.kafkabench.worker.disruption.EmbeddedBrokers;
import io.kafkabench.worker.peers.PeerServer;
import io.kafkabench.worker.runtime.SharedClock;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.step.StepRunner;
import io.kafkabench.worker.step.WorkerContext;
import io.kafkabench.worker.step.WorkerStatus;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Runs one worker: claims its report ConfigMap or file, and then runs each step that the control document names. */
public final class Worker {

    private static final Duration FIRST_CONTROL_TIMEOUT = Duration.ofSeconds(60);

    /** How long to wait for the next step, or to send the last report, while the driver or the API server is down. */
    private static final Duration OPERATOR_TIMEOUT = Duration.ofMinutes(15);

    private static final Duration TERMINATED_TIMEOUT = Duration.ofSeconds(3);

    private final Identity identity;
    private final ControlStore store;
    private final Mounts mounts;
    private final SharedClock clock;
    private volatile boolean terminated;
    private volatile @Nullable WorkerStatus status;

    /** {@code name} is unique among processes with the same index. {@code peerAddress} is where worker 0 listens. */
    public record Identity(int index, String name, @Nullable String node, InetSocketAddress peerAddress) {}

    public Worker(Identity identity, ControlStore store, Mounts mounts, Clock wall) {
        this.identity = identity;
        this.store = store;
        this.mounts = mounts;
        this.clock = new SharedClock(wall);
    }

    /** Makes {@link #run} report what it has measured so far, clean up and return. */
    public void terminate() {
        WorkerStatus current = status;
        if (current != null && !current.report().stage().reached(WorkerStage.Finished)) {
            current.fail(
                    Notice.of(
                            Reason.WorkerLost,
                            "It was terminated during the run, and is not replaced, since its load would run twice. Change spec.rerun to run again"));
        }
        terminated = true;
    }

    /** Runs every step. Returns false if the worker failed. */
    public boolean run() throws IOException {
        Preloading.start();
        Optional<Control> first = firstContact();
        Preloading.await();
        if (first.isEmpty()) {
            LoggerFactory.getLogger(Worker.class)
                    .info("Exiting, because another process has claimed this worker's index or the run is over");
            return true;
        }
        Control control = first.get();
        WorkerStatus own = new WorkerStatus(control.run(), identity.index(), clock);
        try (ControlClient controlClient = new ControlClient(store, control, own::report);
                PeerServer peerServer = identity.index() == 0
                        ? new PeerServer(identity.peerAddress(), control.run().token(), clock)
                        : null;
                BrokerControls brokers = new BrokerControls(
                        pods -> brokerControl(pods.orElse(null), first.get().run()))) {
            own.onChange(controlClient::reportNow);
            controlClient.onHeldReportWanted(own::reportFinished);
            status = own;
            controlClient.start();
            WorkerContext worker = new WorkerContext(
                    identity.index(),
                    identity.node(),
                    mounts,
                    clock,
                    controlClient,
                    own,
                    peerServer,
                    brokers,
                    () -> terminated,
                    new HashMap<>(),
                    new HashSet<>());
            do {
                control = controlClient.control();
                StepRunner.run(worker, control.step());
            } while (!control.lastStep() && awaitNextStep(worker, control.stepIndex()));
            Waiter.UNSTOPPABLE.until(() -> controlClient.allSent() || terminated, Waiter.in(OPERATOR_TIMEOUT));
            if (!controlClient.allSent()) {
                controlClient.terminate();
            }
            Waiter.UNSTOPPABLE.until(controlClient::allSent, Waiter.in(TERMINATED_TIMEOUT));
            return !own.failed();
        }
    }

    private BrokerControl brokerControl(@Nullable BrokerPodsSpec pods, RunPlan run) {
        return pods == null
                ? new EmbeddedBrokers(new EmbeddedBrokerFiles(mounts))
                : new BrokerPods(
                        ConfigMapControlStore.client(Config.autoConfigure(null)),
                        pods,
                        run.serviceAccount(),
                        run.runId());
    }

    private static boolean awaitNextStep(WorkerContext worker, int done) {
        Control control = worker.controlClient().control();
        // After a disruption, worker 0 first waits for the cluster to recover.
        Duration timeout = control.step().disruptions().isEmpty()
                ? OPERATOR_TIMEOUT
                : OPERATOR_TIMEOUT.plus(control.run().deletionTimeout());
        if (!Waiter.UNSTOPPABLE.until(
                () -> worker.stopped() || worker.controlClient().control().stepIndex() > done, Waiter.in(timeout))) {
            worker.status()
                    .fail(Notice.of(
                            Reason.StartTimeout,
                            "The next step did not start within " + Durations.format(timeout)
                                    + ". Check that the operator stays up, and change spec.rerun to run again"));
        }
        return !worker.stopped();
    }

    /** Reads the control document and claims this index. Retries, as a new pod's network and Role can be late. */
    private Optional<Control> firstContact() {
        long deadline = Waiter.in(FIRST_CONTROL_TIMEOUT);
        Backoff backoff = new Backoff();
        while (true) {
            try {
                Optional<Control> control = store.control().map(text -> Protocol.read(text, Control.class));
                return control.isPresent() && !control.get().stop() && store.claim(identity.name())
                        ? control
                        : Optional.empty();
            } catch (KubernetesClientException | ControlStore.ThrottledException e) {
                if (terminated || System.nanoTime() - deadline > 0) {
                    throw e;
                }
                Waiter.UNSTOPPABLE.until(() -> terminated, Waiter.in(backoff.after(e)));
            }
        }
    }
}
