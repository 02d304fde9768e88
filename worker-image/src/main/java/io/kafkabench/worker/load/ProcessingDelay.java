package io.kafkabench.worker.load;

import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** Simulates a consumer's work on each record. If a sleep overshoots, later ones are shortened. Not thread-safe. */
public final class ProcessingDelay {
    /** The most overshoot to make up for. Anything longer is a stall of the machine. */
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
