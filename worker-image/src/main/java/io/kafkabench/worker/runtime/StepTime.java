package io.kafkabench.worker.runtime;

import java.time.Instant;

/**
 * Gives the nanoseconds since a step's window opened, which are the same on every worker. The value is far below zero
 * until the start is known. Thread-safe.
 */
public final class StepTime {
    private static final long UNKNOWN = Long.MAX_VALUE / 2;

    private final SharedClock clock;
    private volatile long windowOpens = UNKNOWN;

    public StepTime(SharedClock clock) {
        this.clock = clock;
    }

    public void openWindowAt(Instant instant) {
        windowOpens = SharedClock.nanos(instant);
    }

    public boolean started() {
        return windowOpens != UNKNOWN;
    }

    public long now() {
        return of(clock.now());
    }

    /** Converts a reading of the shared clock to step time. */
    public long of(long shared) {
        return shared - windowOpens;
    }
}
