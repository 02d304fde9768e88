package io.kafkabench.core.schedule;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.core.spec.InvalidSpecException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Maintains {@code status.nextRunTime}. A due time stays until a run starts, so missed times cause only one run. */
public final class NextRunTime {
    private NextRunTime() {}

    /** Returns null if the spec has no valid schedule. An edited schedule does not run for times before the edit. */
    public static @Nullable Instant of(JsonNode spec, boolean edited, @Nullable Instant known, Instant now) {
        try {
            return CronSchedule.of(spec)
                    .map(schedule -> {
                        boolean stillScheduled = known != null
                                && (!edited
                                        || (isDue(known, now)
                                                && schedule.after(known.minusSeconds(1))
                                                        .equals(known)));
                        return stillScheduled ? known : schedule.after(now);
                    })
                    .orElse(null);
        } catch (InvalidSpecException e) {
            return null;
        }
    }

    public static boolean isDue(@Nullable Instant next, Instant now) {
        return next != null && !next.isAfter(now);
    }
}
