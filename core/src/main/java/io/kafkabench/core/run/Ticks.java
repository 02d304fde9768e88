package io.kafkabench.core.run;

import io.kafkabench.core.spec.InvalidSpecException;
import java.time.Instant;

/** Keeps {@code status.nextRunTime}. A tick that has come stays there until a run starts, so however many were missed, one run makes up for them. */
final class Ticks {
    private Ticks() {}

    /** Call before a move, and again after it. An edited schedule owes no run for ticks from before the edit. */
    static void plan(Draft draft) {
        try {
            Instant known = draft.nextRunTime;
            draft.nextRunTime = Schedule.of(draft.benchmark.spec())
                    .map(schedule -> known != null
                                    && (!draft.benchmark.edited()
                                            || (isDue(draft)
                                                    && schedule.after(known.minusSeconds(1))
                                                            .equals(known)))
                            ? known
                            : schedule.after(draft.now()))
                    .orElse(null);
        } catch (InvalidSpecException e) {
            draft.nextRunTime = null;
        }
    }

    static boolean isDue(Draft draft) {
        return draft.nextRunTime != null && !draft.nextRunTime.isAfter(draft.now());
    }

    static boolean isInvalid(Draft draft) {
        try {
            Schedule.of(draft.benchmark.spec());
            return false;
        } catch (InvalidSpecException e) {
            return true;
        }
    }
}
