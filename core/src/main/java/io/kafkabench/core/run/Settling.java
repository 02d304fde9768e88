package io.kafkabench.core.run;

import io.kafkabench.api.status.ClusterWatch;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunCause;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.cluster.WatchedClusters;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.StrimziConnection;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.protocol.plan.Finding;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Keeps a run from starting while its cluster is being changed, and notices when a verdict's cluster has been. */
final class Settling {
    static final Duration POLL = Duration.ofSeconds(3);

    private Settling() {}

    /** Returns true if the run may go on. Otherwise it waits, or has ended. */
    static boolean advance(TransitionBuilder transition) {
        WatchedClusters clusters = transition.clusters();
        if (clusters.isEmpty()) {
            return true;
        }
        Optional<Notice> change = change(transition);
        Instant calmTime = Optional.ofNullable(transition.run().watch())
                .filter(last -> last.revision().equals(clusters.revision()))
                .map(ClusterWatch::calmTime)
                .orElse(transition.now());
        transition.updateRun(
                run -> run.watch(new ClusterWatch(clusters.revision(), change.isPresent() ? null : calmTime)));
        if (change.isEmpty() && !transition.now().isBefore(calmTime.plus(clusters.calm()))) {
            return maySeeEnough(transition);
        }
        if (transition.run().stage() != RunStage.Settling) {
            transition.enter(RunStage.Settling);
        }
        Notice why = change.orElse(Notice.of(
                Reason.ClusterChanging,
                "Waiting until the brokers have been unchanged for " + Durations.format(clusters.calm())));
        Duration timeout = RunPlanner.preview(transition.benchmark.spec()).settleTimeout();
        if (transition.timeInStage().compareTo(change.isPresent() ? timeout : timeout.plus(clusters.calm())) > 0) {
            StopHandler.begin(
                    transition,
                    Ending.of(
                            Phase.Error,
                            Reason.valueOf(why.reason()),
                            "The cluster had not settled within kafka.settleTimeout, " + Durations.format(timeout)
                                    + ". " + why.message()));
        } else {
            transition.announce(Phase.Pending, why, !why.is(Reason.ClusterChanging));
            transition.recheck = POLL;
        }
        return false;
    }

    /** A benchmark that is to follow its cluster, and cannot, would stay green after any change. */
    private static boolean maySeeEnough(TransitionBuilder transition) {
        Optional<Notice> blind = transition.clusters().blindSpot().map(Finding::notice);
        if (blind.isPresent() && followsCluster(transition.benchmark)) {
            StopHandler.begin(
                    transition,
                    Ending.of(
                            Phase.Error,
                            Reason.ClusterNotVisible,
                            "rerunOn cannot work. " + blind.get().message()));
            return false;
        }
        blind.filter(warning -> !transition.warnings.contains(warning)).ifPresent(transition::warn);
        return true;
    }

    private static Optional<Notice> change(TransitionBuilder transition) {
        return transition
                .clusters()
                .unsettled(transition.now(), transition.run().cause() == RunCause.ClusterChange)
                .map(what ->
                        Notice.of(Reason.ClusterChanging, "Waiting for a change to the cluster to finish: " + what))
                .or(() -> {
                    try {
                        transition.resolvedSpec();
                    } catch (StrimziConnection.NotReadyException e) {
                        return Optional.of(Notice.of(Reason.StrimziNotReady, String.valueOf(e.getMessage())));
                    } catch (InvalidSpecException e) {
                        // The launch ends the run with this error.
                    }
                    return Optional.empty();
                });
    }

    static boolean followsCluster(Benchmark benchmark) {
        return benchmark.spec().hasNonNull("rerunOn");
    }

    /** Returns true if the brokers are not those that the latest run was for, or have settled since it gave up on them. */
    static boolean isStale(TransitionBuilder transition) {
        ClusterWatch watch = transition.run().watch();
        return followsCluster(transition.benchmark)
                && watch != null
                && transition.run().specHash().equals(SpecIdentity.runHash(transition.benchmark.spec()))
                && (!watch.revision().equals(transition.clusters().revision())
                        || (watch.calmTime() == null && change(transition).isEmpty()));
    }
}
