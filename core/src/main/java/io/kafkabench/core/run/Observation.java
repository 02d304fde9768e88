package io.kafkabench.core.run;

import io.kafkabench.api.status.Notice;
import io.kafkabench.protocol.Control;
import io.kafkabench.protocol.Leftovers;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a driver sees of the run that the status names.
 *
 * @param workers one for each of the run's workers, whether or not it exists
 * @param refusal why the platform would not do what the last move asked
 */
public record Observation(
        Instant now,
        @Nullable Control control,
        List<ObservedWorker> workers,
        CleanUp cleanUp,
        @Nullable Notice refusal) {

    /** The clean-up task that stands in for a worker 0 that is gone. {@code left} is what it could not delete. */
    public record CleanUp(boolean started, @Nullable Leftovers left) {
        public static final CleanUp NOT_STARTED = new CleanUp(false, null);
    }

    public static Observation nothing(Instant now) {
        return new Observation(now, null, List.of(), CleanUp.NOT_STARTED, null);
    }

    public Observation refused(Notice why) {
        return new Observation(now, control, workers, cleanUp, why);
    }
}
