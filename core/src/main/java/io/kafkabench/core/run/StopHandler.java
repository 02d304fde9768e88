package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Leftovers;
import io.kafkabench.protocol.report.WorkerStage;
import java.time.Duration;

/** Ends a run early: it tells the workers to stop, and waits briefly for their final reports. */
final class StopHandler {
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(8);

    private StopHandler() {}

    static void begin(TransitionBuilder transition, Ending ending) {
        if (!transition.run().stage().hasWorkers()) {
            RunFinalizer.finishWithoutResults(transition, ending);
            return;
        }
        transition.enter(RunStage.Stopping);
        transition.updateRun(run -> run.ending(ending));
        transition.setPhase(
                requireNonNullElse(transition.status.phase(), Phase.Starting),
                Reason.Stopping,
                "Stopping the workers. " + ending.message());
        advance(transition);
    }

    static void advance(TransitionBuilder transition) {
        Ending ending = requireNonNull(transition.run().ending());
        Control control = transition.observation.control();
        if (control == null) {
            RunFinalizer.withoutControl(transition, ending);
            return;
        }
        boolean started = control.signals().start() != null;
        if (started
                && transition.timeInStage().compareTo(STOP_TIMEOUT) < 0
                && transition.observation.workers().stream()
                        .anyMatch(worker -> WorkerFailures.responsive(worker, transition)
                                && !worker.reached(control.stepIndex(), WorkerStage.Finished))) {
            transition.control = control.with(control.signals(), true);
            transition.recheck = Duration.ofSeconds(1);
            return;
        }
        StepRecorder steps = new StepRecorder(transition, control);
        if (started) {
            steps.record(ReportCollector.finalReports(transition, control).measurement(), ending, Leftovers.NONE);
        }
        RunFinalizer.finishWithResults(transition, steps, ending);
    }
}
