package io.kafkabench.core.run;

import io.kafkabench.api.status.Notice;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Leftovers;
import io.kafkabench.protocol.report.StepLayout;
import io.kafkabench.protocol.report.WorkerReport;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds what the driver observes of the run that the status names.
 *
 * @param workers one entry per worker of the run, whether or not the worker exists
 * @param refusal why the platform refused the action of the last transition
 */
public record Observation(
        Instant now,
        @Nullable Control control,
        List<ObservedWorker> workers,
        CleanUp cleanUp,
        @Nullable Notice refusal) {

    /** Describes the task that cleans up if worker 0 is gone. {@code left} is what it could not delete. */
    public record CleanUp(
            boolean started,
            @Nullable Leftovers left,
            @Nullable Notice blocker) {
        public static final CleanUp NOT_STARTED = new CleanUp(false, null, null);
    }

    public static Observation nothing(Instant now) {
        return new Observation(now, null, List.of(), CleanUp.NOT_STARTED, null);
    }

    /** Takes the layout and the start from a worker that has started its step by itself. It may even have finished it. */
    Observation followingWorker() {
        WorkerReport report = control == null || workers.isEmpty()
                ? null
                : workers.get(0).reportOn(control.stepIndex()).orElse(null);
        if (control == null || report == null) {
            return this;
        }
        StepLayout layout =
                control.signals().layout() != null ? control.signals().layout() : report.layout();
        return layout == null
                        || layout.workloads().size()
                                != control.step().workloads().size()
                ? this
                : new Observation(
                        now,
                        control.with(control.signals().following(layout, report.start()), control.stop()),
                        workers,
                        cleanUp,
                        refusal);
    }

    public Observation refused(Notice why) {
        return new Observation(now, control, workers, cleanUp, why);
    }
}
