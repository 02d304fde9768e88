package io.kafkabench.worker.runtime;

import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.OptionalLong;

/**
 * Worker 0's clock, as this worker knows it, in nanoseconds of the epoch. Thread-safe.
 *
 * <p>Each worker's own clock is monotonic and set once from its wall clock. The link then corrects it by the
 * fastest of many round trips to worker 0, whose error is at most half that trip.
 */
public final class SharedClock {
    /** How fast two machines' clocks may drift apart, which is what makes an old measurement worse than a new one. */
    private static final double MAX_CLOCK_DRIFT = 50e-6;

    private final long anchor;
    private volatile long offset;
    private long error = Long.MAX_VALUE;
    private long measuredAt;
    private long worstError;

    public SharedClock(Clock wall) {
        Instant now = wall.instant();
        this.anchor = nanos(now) - System.nanoTime();
    }

    public static long nanos(Instant instant) {
        return instant.getEpochSecond() * 1_000_000_000L + instant.getNano();
    }

    public long own() {
        return System.nanoTime() + anchor;
    }

    public long now() {
        return own() + offset;
    }

    public Instant instant() {
        return Instant.ofEpochSecond(0, now()).truncatedTo(ChronoUnit.MILLIS);
    }

    /** One round trip: {@code sent} and {@code answered} by {@link #own}, and worker 0's time between them. */
    public synchronized void observe(long sent, long theirs, long answered) {
        long bound = (answered - sent + 1) / 2;
        long aged = errorAt(answered);
        if (bound < aged) {
            offset = theirs - sent - (answered - sent) / 2;
            error = bound;
            measuredAt = answered;
        }
        worstError = Math.max(worstError, aged);
    }

    /** Starts a new span for {@link #worstError}. */
    public synchronized void resetWorstError() {
        worstError = 0;
    }

    /** The most that this clock has been wrong since the reset, or empty if it was never set by the link. */
    public synchronized OptionalLong worstError() {
        long worst = Math.max(worstError, errorAt(own()));
        return worst == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(worst);
    }

    private long errorAt(long time) {
        return error == Long.MAX_VALUE ? error : error + (long) ((time - measuredAt) * MAX_CLOCK_DRIFT);
    }
}
