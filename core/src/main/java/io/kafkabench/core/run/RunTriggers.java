package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunCause;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.core.schedule.NextRunTime;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.protocol.report.Protocol;
import java.util.Optional;

/** Decides when a run is cancelled, and when a new one is due. */
final class RunTriggers {
    private RunTriggers() {}

    /** Call this before a transition is decided, and again after it. */
    static void updateNextRunTime(TransitionBuilder transition) {
        transition.status.nextRunTime(NextRunTime.of(
                transition.benchmark.spec(),
                transition.benchmark.edited(),
                transition.status.nextRunTime(),
                transition.now()));
    }

    static boolean suspended(Benchmark benchmark) {
        return benchmark.spec().path("suspend").asBoolean();
    }

    static Optional<Ending> cancellation(Benchmark benchmark, String specHash) {
        if (benchmark.deleting()) {
            return Optional.of(Ending.of(Phase.Cancelled, Reason.Deleted, "The benchmark was deleted"));
        } else if (suspended(benchmark)) {
            return Optional.of(Ending.of(Phase.Cancelled, Reason.Suspended, "Stopped before its end, on request"));
        } else if (!specHash.equals(SpecIdentity.runHash(benchmark.spec()))) {
            return Optional.of(Ending.of(Phase.Cancelled, Reason.SpecChanged, "The spec changed during the run"));
        }
        return Optional.empty();
    }

    /** The workers of another protocol's run cannot be understood, and its load must not be sent again. */
    static Optional<Ending> upgrade(RunStatus run) {
        return Protocol.isForeign(run)
                ? Optional.of(
                        Ending.of(
                                Phase.Error,
                                Reason.OperatorUpgraded,
                                "The operator was upgraded during the run, to a release that cannot follow its workers. Change spec.rerun to run again"))
                : Optional.empty();
    }

    /** Returns true if the status does not belong to the current spec, so that a new run is needed. */
    static boolean needsNewRun(TransitionBuilder transition) {
        Benchmark benchmark = transition.benchmark;

        return transition.status.run() == null
                || !transition.run().specHash().equals(SpecIdentity.runHash(benchmark.spec()))
                || transition.status.phase() == Phase.Pending
                || (transition.status.phase() == Phase.Cancelled && !suspended(benchmark))
                || (benchmark.edited()
                        && Reason.InvalidSpec.name().equals(benchmark.status().reason())
                        && transition.run().number()
                                == requireNonNull(benchmark.status().run()).number())
                || Settling.isStale(transition);
    }

    /** Returns why the next run begins. One that only takes the place of a run that gave way has the same cause. */
    static RunCause cause(TransitionBuilder transition) {
        if (transition.status.run() == null) {
            return RunCause.Created;
        } else if (!transition.run().specHash().equals(SpecIdentity.runHash(transition.benchmark.spec()))) {
            return RunCause.SpecChanged;
        } else if (Settling.isStale(transition)) {
            return RunCause.ClusterChange;
        } else if (NextRunTime.isDue(transition.status.nextRunTime(), transition.now())) {
            return RunCause.Schedule;
        }
        return transition.benchmark.edited()
                ? RunCause.SpecChanged
                : requireNonNullElse(transition.run().cause(), RunCause.SpecChanged);
    }

    /** Hides an old run's outcome, so that a pipeline never reads it as the verdict on a new spec. */
    static void hideStaleOutcome(TransitionBuilder transition) {
        if (transition.status.run() == null
                || transition.benchmark.deleting()
                || transition.run().stage().compareTo(RunStage.Stopping) < 0
                || !needsNewRun(transition)) {
            return;
        }
        if (suspended(transition.benchmark)) {
            setSuspended(transition);
        } else if (Settling.isStale(transition)) {
            transition.setPhase(
                    Phase.Pending,
                    Reason.ClusterChanged,
                    "Run " + transition.run().id() + " was for an earlier cluster, so another follows");
        } else {
            transition.setPhase(
                    Phase.Pending,
                    Reason.PreviousRunStopping,
                    "Waiting for the workers of run " + transition.run().id() + " to stop");
        }
        if (transition.run().stage() != RunStage.Stopping) {
            transition.clearResults();
            transition.status.summary(null);
            transition.warnings.removeIf(warning -> !KafkaLeftovers.isLeftoverWarning(warning));
        }
    }

    static void setSuspended(TransitionBuilder transition) {
        transition.setPhase(Phase.Pending, Reason.Suspended, "Nothing runs while spec.suspend is true");
    }
}
