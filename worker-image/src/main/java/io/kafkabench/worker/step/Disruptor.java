package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.spec.DisruptionAction;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.kubernetes.DisruptorRole;
import io.kafkabench.protocol.plan.DisruptionPlan;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.report.DisruptionAttempt;
import io.kafkabench.protocol.report.DisruptionAttemptBuilder;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.disruption.BrokerControl;
import io.kafkabench.worker.disruption.ClusterReader;
import io.kafkabench.worker.disruption.ClusterState;
import io.kafkabench.worker.disruption.RefusedException;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.kafka.common.Node;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out a step's disruptions on worker 0, one broker at a time and on a thread of its own. Each needs a cluster
 * that can bear it, and then the driver's permission. After one is refused, no other is tried.
 */
final class Disruptor implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Disruptor.class);

    /** The checks and the permission begin this long before a disruption is due. */
    private static final Duration LEAD = Duration.ofSeconds(1);

    /** The pause after a broker is in sync again, in which the clients learn of it and show their recovery. */
    private static final Duration SETTLE = Duration.ofSeconds(5);

    /** A later disruption could not show its effect. */
    private static final Duration MIN_REST_OF_WINDOW = Duration.ofSeconds(2);

    /** The checks that follow the driver's permission are tried for this long. */
    private static final Duration PERMISSION_LIFETIME = Duration.ofSeconds(5);

    /** A broker that has just thawed answers from its old metadata, so being in sync must still hold this much later. */
    private static final Duration CONFIRMATION = Duration.ofSeconds(1);

    private static final Duration POLL = Duration.ofMillis(250);
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(2);

    private final WorkerContext worker;
    private final BrokerControl control;
    private final List<DisruptionPlan> plans;
    private final Map<String, Object> adminSettings;
    private final StepTime time;
    private final long windowEnd;
    private final Waiter waiter = new Waiter(this::checkpoint);
    private final List<DisruptionAttempt> attempts = new ArrayList<>();
    private List<Integer> brokers = List.of();
    private @Nullable Thread thread;
    private volatile BrokerControl.@Nullable Target lastTarget;
    private volatile int lastBroker;
    private volatile boolean closed;
    private long lastStart;

    Disruptor(WorkerContext worker, StepPlan step, ClientSettings settings, StepTime time) {
        this.worker = worker;
        this.control = worker.brokerControls().of(worker.target());
        this.plans = step.disruptions();
        this.adminSettings = settings.admin();
        this.time = time;
        this.windowEnd = step.timeline().window().toNanos();
    }

    /** Checks the worker's rights, and waits until no other run is disrupting the cluster. */
    void reserve(Consumer<BooleanSupplier> await) {
        control.requireRights(plans.stream().map(DisruptionPlan::action).collect(Collectors.toSet()));
        await.accept(() -> control.reserve()
                || blockedBy(
                        Reason.WaitingForTurn,
                        "Another run is disrupting the same brokers, and holds the Lease " + DisruptorRole.LEASE
                                + " in their namespace"));
    }

    /** Throws {@link WorkerException} for what would prevent the disruptions. It is called before any topic is created. */
    void prepare() {
        try (ClusterReader cluster = new ClusterReader(adminSettings, waiter)) {
            List<Node> nodes = cluster.read().brokers();
            control.identify(nodes);
            brokers = nodes.stream().map(Node::id).sorted().toList();
        } catch (RefusedException e) {
            throw new WorkerException(Reason.DisruptionRefused, "No broker can be disrupted: " + e.getMessage());
        }
        for (int index = 0; index < plans.size(); index++) {
            DisruptionPlan plan = plans.get(index);
            if (plan.broker() != null && !brokers.contains(plan.broker())) {
                throw new WorkerException(
                        Reason.InvalidSpec,
                        "spec.disruptions[" + index + "].broker is " + plan.broker() + ", but the running brokers are "
                                + brokers + ". Use one of those, or Busiest");
            }
            DisruptionAttemptBuilder attempt = DisruptionAttemptBuilder.builder()
                    .disruption(index)
                    .action(plan.action())
                    .state(DisruptionAttempt.State.Planned);
            if (plan.action() == DisruptionAction.RollingRestart) {
                brokers.forEach(id -> attempts.add(attempt.broker(id).build()));
            } else {
                attempts.add(attempt.broker(plan.broker()).build());
            }
        }
        worker.status().setDisruptions(attempts);
    }

    private boolean blockedBy(Reason reason, String message) {
        worker.status().setBlocker(Notice.of(reason, message));
        return waiter.until(() -> false, Waiter.in(Duration.ofSeconds(1)));
    }

    void start(Set<String> topics) {
        thread = Threads.start("disruptions", () -> {
            try (ClusterReader cluster = new ClusterReader(adminSettings, waiter)) {
                boolean inSync = true;
                for (int index = 0; inSync && index < attempts.size(); index++) {
                    inSync = carryOut(index, cluster, topics);
                }
            } catch (Waiter.StoppedException e) {
                LOG.info("The step has ended, so no more brokers are disrupted");
            } catch (RuntimeException e) {
                worker.status().fail(e);
            }
        });
    }

    /** Returns true if the broker was disrupted, and is in sync again. */
    private boolean carryOut(int index, ClusterReader cluster, Set<String> topics) {
        DisruptionPlan plan = plans.get(attempts.get(index).disruption());
        BrokerControl.Target target;
        long start;
        try {
            awaitTime(plan.at().minus(LEAD).toNanos());
            Supplier<BrokerControl.Target> check = () -> check(index, cluster.read(), topics);
            retryWhileTemporary(check, Waiter.in(timeLeft()));
            update(index, attempt -> attempt.state(DisruptionAttempt.State.Requested));
            if (!waiter.until(() -> worker.signals().disruptions().allowed() > index, Waiter.in(timeLeft()))) {
                throw RefusedException.permanent("the operator did not confirm in time that the run is still wanted");
            }
            awaitTime(plan.at().toNanos());
            target = retryWhileTemporary(() -> disrupt(check.get(), plan.action()), Waiter.in(PERMISSION_LIFETIME));
            start = lastStart;
        } catch (RefusedException e) {
            LOG.warn("The {} was not done: {}", attempts.get(index).describe(), e.getMessage());
            update(
                    index,
                    attempt -> attempt.state(DisruptionAttempt.State.Refused).refusal(e.getMessage()));
            return false;
        }
        lastBroker = requireNonNull(attempts.get(index).broker());
        lastTarget = target;
        try {
            update(index, attempt -> attempt.state(DisruptionAttempt.State.Done).startNanos(start));
            LOG.info("Done: {}", attempts.get(index).describe());
            if (!waiter.until(target::hasStopped, endOfWindow(), POLL)) {
                return false;
            }
            update(index, attempt -> attempt.stoppedNanos(time.now()));
            awaitTime(start + plan.duration().toNanos());
        } finally {
            target.restore();
        }

        return awaitInSync(index, () -> target.isBack() && cluster.inSync(lastBroker, topics));
    }

    private BrokerControl.Target disrupt(BrokerControl.Target target, DisruptionAction action) {
        checkpoint();
        if (timeLeft().isNegative()) {
            throw tooLate();
        }
        lastStart = time.now();
        target.disrupt(action);
        return target;
    }

    private static RefusedException tooLate() {
        return RefusedException.permanent("too little of the window was left. Raise duration");
    }

    /** Replicas catch up sooner without the load, so only the window counts. */
    private boolean awaitInSync(int index, BooleanSupplier inSync) {
        while (waiter.until(inSync, endOfWindow(), POLL) && time.now() <= windowEnd) {
            long since = time.now();
            waiter.pause(CONFIRMATION);
            if (inSync.getAsBoolean()) {
                update(index, attempt -> attempt.inSyncNanos(since));
                awaitTime(since + SETTLE.toNanos());
                return true;
            }
        }
        return false;
    }

    private long endOfWindow() {
        return Waiter.in(Duration.ofNanos(windowEnd - time.now()));
    }

    /** Returns the broker's process, or throws {@link RefusedException}. Once a broker is requested, the choice stands. */
    private BrokerControl.Target check(int index, ClusterState state, Set<String> topics) {
        state.requireHealthy(brokers);
        DisruptionAttempt attempt = attempts.get(index);
        boolean chosen = attempt.state() == DisruptionAttempt.State.Requested
                || attempt.action() == DisruptionAction.RollingRestart;
        Node broker = state.choose(
                chosen ? attempt.broker() : plans.get(attempt.disruption()).broker(), topics);
        attempts.set(
                index,
                DisruptionAttemptBuilder.builder(attempt)
                        .broker(broker.id())
                        .partitionsLed(state.led(broker.id(), topics))
                        .replicas(state.replicas(broker.id(), topics))
                        .build());
        state.requireToleratesLossOf(broker.id());
        BrokerControl.Target target = control.find(broker);
        attempts.set(
                index,
                DisruptionAttemptBuilder.builder(attempts.get(index))
                        .pod(target.pod())
                        .build());
        target.rehearse(attempt.action());
        return target;
    }

    /** Returns the result of a try that began before the deadline, and while enough of the window was left. */
    private BrokerControl.Target retryWhileTemporary(Supplier<BrokerControl.Target> attempt, long deadline) {
        RefusedException refusal = tooLate();
        while (System.nanoTime() - deadline < 0 && !timeLeft().isNegative()) {
            try {
                return attempt.get();
            } catch (RefusedException e) {
                if (!e.isTemporary()) {
                    throw e;
                }
                refusal = e;
            }
            waiter.pause(Duration.ofSeconds(1));
        }
        throw refusal;
    }

    private Duration timeLeft() {
        return Duration.ofNanos(windowEnd - time.now()).minus(MIN_REST_OF_WINDOW);
    }

    private void awaitTime(long stepTime) {
        waiter.pause(Duration.ofNanos(stepTime - time.now()));
    }

    private void update(int index, UnaryOperator<DisruptionAttemptBuilder> change) {
        attempts.set(
                index,
                change.apply(DisruptionAttemptBuilder.builder(attempts.get(index)))
                        .build());
        worker.status().setDisruptions(attempts);
    }

    private void checkpoint() {
        if (closed || worker.stopped() || worker.signals().abortStep()) {
            throw new Waiter.StoppedException();
        }
    }

    /** Waits after the step until the cluster is whole again, so that the next step starts as this one did. */
    void awaitHealthyCluster() {
        BrokerControl.Target target = lastTarget;
        if (target != null) {
            try (ClusterReader cluster = new ClusterReader(adminSettings, Waiter.UNSTOPPABLE)) {
                Waiter.UNSTOPPABLE.until(
                        () -> worker.stopped() || isHealthy(cluster, target),
                        Waiter.in(worker.run().deletionTimeout()),
                        Duration.ofSeconds(1));
            }
        }
    }

    private boolean isHealthy(ClusterReader cluster, BrokerControl.Target target) {
        try {
            if (!target.isBack() || !cluster.inSync(lastBroker, Set.of())) {
                throw RefusedException.temporary("broker " + lastBroker + " is not running");
            }
            cluster.read().requireHealthy(brokers);
            return true;
        } catch (RefusedException | WorkerException e) {
            worker.status()
                    .setBlocker(Notice.of(
                            Reason.Disrupted,
                            "Waiting for the cluster to recover before the next step: " + e.getMessage()));
            return false;
        }
    }

    /** Ends the disruptions. An embedded broker that is still down is started again. */
    @Override
    public void close() {
        closed = true;
        Waiter.UNSTOPPABLE.until(() -> thread == null || !thread.isAlive(), Waiter.in(STOP_TIMEOUT));
    }
}
