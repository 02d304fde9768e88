package io.kafkabench.core.run;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.RunStage;
import java.time.Duration;
import java.util.Optional;

/**
 * Decides the next transition of a run. It keeps no state outside the status and the control document. Each transition
 * is stored before it is acted on, so the driver can crash at any point and resume.
 */
public final class RunStateMachine {
    private RunStateMachine() {}

    public static Transition next(Benchmark benchmark, Observation seen, Platform platform) {
        TransitionBuilder transition = new TransitionBuilder(benchmark, seen.followingWorker(), platform);
        RunTriggers.updateNextRunTime(transition);
        RunStage stage = transition.status.run() == null
                ? RunStage.Done
                : transition.run().stage();
        Optional<Ending> cancellation = stage.compareTo(RunStage.Working) <= 0
                ? RunTriggers.cancellation(benchmark, transition.run().specHash())
                        .or(() -> RunTriggers.upgrade(transition.run()))
                : Optional.empty();
        if (cancellation.isPresent()) {
            StopHandler.begin(transition, cancellation.get());
        } else {
            switch (stage) {
                case Settling, Queued -> StartHandler.startIfFirstInQueue(transition);
                case Launching -> StartHandler.launch(transition);
                case Working -> RunHandler.advance(transition);
                case Stopping -> StopHandler.advance(transition);
                case CleaningUp -> CleanUpHandler.advance(transition);
                case Releasing -> {
                    transition.action = Transition.Action.Release;
                    transition.enter(RunStage.Done);
                    transition.recheck = Duration.ZERO;
                }
                case Done -> StartHandler.idle(transition);
            }
        }
        RunTriggers.updateNextRunTime(transition);
        RunTriggers.hideStaleOutcome(transition);
        return transition.build();
    }

    /** Returns true while the run has something to remove, so its resource must not be deleted yet. */
    public static boolean isActive(BenchmarkStatus status) {
        return status.run() != null && status.run().stage().hasWorkers();
    }
}
