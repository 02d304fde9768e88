package io.kafkabench.core.run;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.RunStage;
import java.time.Duration;
import java.util.Optional;

/**
 * The one state machine of a run. It keeps no state of its own: the status and the control document are all there
 * is, and each move is recorded before it is acted on, so a driver may crash anywhere and carry on.
 */
public final class RunMachine {
    private RunMachine() {}

    public static Move next(Benchmark benchmark, Observation seen, Platform platform) {
        Draft draft = new Draft(benchmark, seen, platform);
        Ticks.plan(draft);
        RunStage stage = draft.run == null ? RunStage.Done : draft.run.stage;
        Optional<Ending> cancellation = stage.compareTo(RunStage.Working) <= 0
                ? Triggers.cancellation(benchmark, draft.run().specHash)
                : Optional.empty();
        if (cancellation.isPresent()) {
            Stopping.begin(draft, cancellation.get());
        } else {
            switch (stage) {
                case Queued -> Starting.takeTurn(draft);
                case Launching -> Starting.launch(draft);
                case Working -> Working.advance(draft);
                case Stopping -> Stopping.advance(draft);
                case CleaningUp -> CleaningUp.advance(draft);
                case Releasing -> {
                    draft.action = Move.Action.Release;
                    draft.enter(RunStage.Done);
                    draft.recheck = Duration.ZERO;
                }
                case Done -> Starting.idle(draft);
            }
        }
        Ticks.plan(draft);
        Triggers.hideStaleOutcome(draft);
        return draft.move();
    }

    /** True while the run has something to remove, so its resource must not vanish. */
    public static boolean isActive(BenchmarkStatus status) {
        return status.run() != null
                && status.run().stage() != RunStage.Done
                && status.run().stage() != RunStage.Queued;
    }
}
