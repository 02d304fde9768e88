package io.kafkabench.worker.pacing;

import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** Stands in for the work that a consumer does on each record. Sleeps overshoot, so the excess is set against later records. Not thread-safe. */
public final class Workload {
    /** A longer stall is the machine's doing, and is not made up for. */
    private static final long MAX_CREDIT_NANOS = 100_000_000;

    private final LongSupplier clock;
    private final LongConsumer sleep;
    private long owed;

    public Workload(LongSupplier clock, LongConsumer sleep) {
        this.clock = clock;
        this.sleep = sleep;
    }

    public void spend(long nanos) {
        owed += nanos;
        while (owed > 0) {
            long before = clock.getAsLong();
            sleep.accept(owed);
            owed = Math.max(-MAX_CREDIT_NANOS, owed - (clock.getAsLong() - before));
        }
    }
}
