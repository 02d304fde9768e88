package io.kafkabench.worker.load;

import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** Stands in for the work that a consumer does on each record. Sleeps overshoot, so the excess is set against later records. Not thread-safe. */
public final class ProcessingDelay {
    /** A longer stall is the machine's doing, and is not made up for. */
    private static final long MAX_ALLOWANCE_NANOS = 100_000_000;

    private final LongSupplier clock;
    private final LongConsumer sleep;
    private long pendingNanos;

    public ProcessingDelay(LongSupplier clock, LongConsumer sleep) {
        this.clock = clock;
        this.sleep = sleep;
    }

    public void apply(long nanos) {
        pendingNanos += nanos;
        while (pendingNanos > 0) {
            long before = clock.getAsLong();
            sleep.accept(pendingNanos);
            pendingNanos = Math.max(-MAX_ALLOWANCE_NANOS, pendingNanos - (clock.getAsLong() - before));
        }
    }
}
