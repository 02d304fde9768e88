package io.kafkabench.core.run;

import io.kafkabench.api.status.Notice;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Leftovers;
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

    public Observation refused(Notice why) {
        return new Observation(now, control, workers, cleanUp, why);
    }
}
