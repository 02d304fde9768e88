package io.kafkabench.operator.reconcile;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.client.KubernetesClientException;
import io.kafkabench.api.Release;
import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.core.run.Benchmark;
import io.kafkabench.core.run.Observation;
import io.kafkabench.core.run.RunStateMachine;
import io.kafkabench.core.run.Transition;
import io.kafkabench.operator.cluster.Cluster;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.model.Labels;
import io.kafkabench.operator.model.RunObjects;
import io.kafkabench.operator.model.WorkerPolicy;
import io.kafkabench.operator.observe.RunObserver;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reconciles one benchmark: observes its run, asks the state machine, writes the status, and then acts. Thread-safe.
 *
 * <p>It writes the status itself because a run's load must start at most once. The operator SDK writes a status only
 * after the reconciler has acted, so a crash in between could start the run again. It also manages the finalizer, which
 * the SDK would hold even while nothing runs, and creates the Events, for which the SDK has no recorder.
 */
public final class ReconcileLoop {
    /** This is held only while a run is active, so a finished benchmark can be deleted with no operator running. */
    public static final String FINALIZER = Labels.DOMAIN + "clean-up";

    private static final Logger LOG = LoggerFactory.getLogger(ReconcileLoop.class);

    private final WorkerPolicy policy;
    private final Clock clock;
    private final ReentrantLock queueLock = new ReentrantLock();

    public ReconcileLoop(WorkerPolicy policy, Clock clock) {
        this.policy = policy;
        this.clock = clock;
    }

    /** Returns empty if there is nothing to do. The cache decides only that, and a fresh read decides the rest. */
    public Optional<Transition> run(Cluster cluster, StoredBenchmark cached) {
        return isIdle(cached)
                ? Optional.empty()
                : cluster.read(StoredBenchmark.class, cached.getMetadata().getName())
                        .flatMap(stored -> new Reconciliation(cluster, stored).run());
    }

    private static boolean isIdle(StoredBenchmark cached) {
        return cached.run().filter(run -> run.stage() == RunStage.Done).isPresent()
                && !cached.hasFinalizer(FINALIZER)
                && cached.getSpec() != null
                && !cached.getSpec().hasNonNull("schedule")
                && !cached.getSpec().hasNonNull("rerunOn")
                && cached.getStatus().path("observedGeneration").asLong()
                        == cached.getMetadata().getGeneration()
                && !cached.getStatus().path("phase").asText().equals(Phase.Pending.name());
    }

    private final class Reconciliation {
        private final Cluster cluster;
        private StoredBenchmark stored;

        Reconciliation(Cluster cluster, StoredBenchmark stored) {
            this.cluster = cluster;
            this.stored = stored;
        }

        Optional<Transition> run() {
            Benchmark benchmark;
            try {
                benchmark = stored.parse();
            } catch (BadDocumentException e) {
                // Starting again could run the load twice. Only remove the finalizer, so the benchmark can be deleted.
                LOG.error(
                        "The status of {} cannot be read: {}. Delete the benchmark and apply it again",
                        stored.getMetadata().getName(),
                        e.getMessage());
                holdFinalizer(false);
                return Optional.empty();
            }
            RunStatus run = RunStateMachine.isActive(benchmark.status())
                    ? benchmark.status().run()
                    : null;
            Labels labels = run == null ? null : new Labels(benchmark, run.id());
            RunObserver observer =
                    run == null ? null : new RunObserver(cluster, requireNonNull(labels), run, clock.instant());
            Observation seen = observer == null ? Observation.nothing(clock.instant()) : observer.observation();
            try (ClusterPlatform platform = new ClusterPlatform(cluster, benchmark, policy, queueLock, observer)) {
                Transition transition = platform.store(RunStateMachine.next(benchmark, seen, platform));
                try {
                    apply(benchmark, transition, observer, seen);
                } catch (RefusedException e) {
                    Benchmark recorded = benchmark.withStatus(transition.status());
                    transition = platform.store(RunStateMachine.next(
                            recorded, seen.refused(Notice.of(Reason.LaunchRefused, e.getMessage())), platform));
                    apply(recorded, transition, observer, seen);
                }
                return Optional.of(transition);
            }
        }

        private void apply(
                Benchmark benchmark, Transition transition, @Nullable RunObserver observer, Observation seen) {
            BenchmarkStatus status = transition.status();
            Labels labels = new Labels(
                    benchmark, status.run() == null ? "none" : status.run().id());
            Supplier<Actions> actions =
                    () -> new Actions(cluster, labels, requireNonNull(status.run()), requireNonNull(observer), policy);
            if (transition.action() == Transition.Action.Release) {
                actions.get().release(requireNonNullElse(status.history(), List.of()));
            }
            if (RunStateMachine.isActive(status) && !benchmark.deleting()) {
                holdFinalizer(true);
            }
            if (!status.equals(benchmark.status())) {
                stored = cluster.writeStatus(stored, status);
            }
            transition.events().forEach(event -> recordEvent(labels, event));
            if (transition.control() != null) {
                actions.get().publish(transition.control());
            }
            switch (transition.action()) {
                case Launch -> actions.get().launch(requireNonNull(transition.control()), seen.workers());
                case StopWorkers -> actions.get().stop(seen.workers());
                case CleanUp -> actions.get().cleanUp();
                case None, Release -> {}
            }
            if (!RunStateMachine.isActive(status)) {
                holdFinalizer(false);
            }
        }

        private void holdFinalizer(boolean hold) {
            if (hold != stored.hasFinalizer(FINALIZER)) {
                stored = cluster.writeFinalizers(
                        stored,
                        Stream.concat(
                                        stored.getFinalizers().stream().filter(name -> !name.equals(FINALIZER)),
                                        hold ? Stream.of(FINALIZER) : Stream.empty())
                                .toList());
            }
        }

        /** Logs the Event as well, because a namespace that is being deleted accepts no Events. */
        private void recordEvent(Labels labels, Transition.Event event) {
            LOG.info(
                    "{}/{}: {}: {}",
                    labels.benchmark().namespace(),
                    labels.benchmark().name(),
                    event.notice().reason(),
                    event.notice().message());
            try {
                cluster.create(RunObjects.event(labels, event, clock.instant()));
            } catch (KubernetesClientException e) {
                LOG.debug("The Event was not recorded", e);
            }
        }
    }
}
