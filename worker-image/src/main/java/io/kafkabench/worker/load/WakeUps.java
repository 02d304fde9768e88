package io.kafkabench.worker.load;

import io.kafkabench.protocol.plan.Pacing;

/**
 * Decides when a producer wakes for its next record. Waking for each one would cost more than sending it, so records
 * that would wait in their batch anyway are sent together. None is sent early.
 *
 * <p>A writer that builds its own batches says when the next one must go, and the producer sleeps until then. Otherwise
 * it sleeps for a small part of a batch's time, which makes the records slightly late.
 */
final class WakeUps {
    /** A record is delayed by at most this part of the time that its batch stays open. */
    private static final double SHARE_OF_BATCH = 0.25;

    private final double lingerNanos;
    private final double recordsPerBatch;
    private long next = Long.MIN_VALUE;
    private boolean deferring;

    WakeUps(long lingerMs, double recordsPerBatch) {
        this.lingerNanos = lingerMs * 1e6;
        this.recordsPerBatch = Math.floor(recordsPerBatch);
    }

    /** Returns true if the producer has sent all that is due, and must {@link #plan} its next wake-up. */
    boolean caughtUp(long due, long now) {
        return next <= now && (due > now || (deferring && due > next));
    }

    /** {@code slack} is the writer's. */
    void plan(long due, double spacing, long slack, long now) {
        double batchOpen = Math.min(lingerNanos, Math.max(0, recordsPerBatch - 1) * spacing);
        deferring = slack > 0 && due + slack > now;
        long tick = (long) Math.min(Pacing.MAX_DELAY_NANOS, SHARE_OF_BATCH * batchOpen);
        next = deferring ? due + slack : due > now ? Math.max(due, now + tick) : due;
    }

    /**
     * Returns the time to give the pacer, which drops the warm-up's unsent records once the window has opened. Those
     * that were deferred must still be sent, or the window's rate would be short by their batch.
     */
    long pacerTime(long now) {
        return deferring && next < 0 ? Math.min(now, next) : now;
    }

    void wakeBy(long time) {
        next = Math.min(next, time);
    }

    /** Returns the time of the planned wake-up. */
    long next() {
        return next;
    }

    /** Returns true if the records up to {@link #next} were left for the writer's slack. */
    boolean deferring() {
        return deferring;
    }
}
