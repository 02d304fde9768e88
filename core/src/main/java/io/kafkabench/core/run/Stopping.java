package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.exchange.Leftovers;
import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.core.merge.Measurement;
import java.time.Duration;

/** Ends a run early: tells the workers to stop, and gives them a moment to hand in the figures so far. */
final class Stopping {
    private static final Duration PATIENCE = Duration.ofSeconds(8);

    private Stopping() {}

    static void begin(Draft draft, Ending ending) {
        if (draft.run().stage == RunStage.Queued) {
            Outcome.unmeasured(draft, ending);
            return;
        }
        draft.enter(RunStage.Stopping);
        draft.run().ending = ending;
        draft.show(
                requireNonNullElse(draft.phase, Phase.Starting),
                Reason.Stopping,
                "Stopping the workers. " + ending.message());
        advance(draft);
    }

    static void advance(Draft draft) {
        Ending ending = requireNonNull(draft.run().ending);
        Control control = draft.seen.control();
        if (control == null) {
            Outcome.lost(draft, ending);
            return;
        }
        boolean started = control.signals().start() != null;
        if (started
                && draft.inStage().compareTo(PATIENCE) < 0
                && draft.seen.workers().stream()
                        .anyMatch(worker -> Faults.responsive(worker, draft)
                                && !worker.reached(control.step().index(), WorkerStage.Finished))) {
            draft.control = control.with(control.signals(), true);
            draft.recheck = Duration.ofSeconds(1);
            return;
        }
        Steps steps = new Steps(draft, control);
        if (started) {
            Measurement measured = Gathering.finals(
                            control,
                            draft.seen.workers(),
                            draft.platform,
                            steps.current().price())
                    .measurement();
            steps.record(measured, ending, Leftovers.NONE);
        }
        Outcome.measured(draft, steps, ending);
    }
}
