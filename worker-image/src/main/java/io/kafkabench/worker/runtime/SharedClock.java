package io.kafkabench.worker.runtime;

import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.OptionalLong;
import java.util.function.LongSupplier;

/**
 * Estimates worker 0's time, in nanoseconds since the epoch. Thread-safe.
 *
 * <p>Each worker's own clock is monotonic, and is set once from its wall clock. The fastest of many UDP round trips to
 * worker 0 then gives the offset between the two, with an error of at most half that round trip.
 */
public final class SharedClock {
    /** How fast two machines' clocks may drift apart. The error of a measurement grows with its age at this rate. */
    private static final double MAX_CLOCK_DRIFT = 50e-6;

    private final LongSupplier nanoTime;
    private final long anchor;
    private volatile long offset;
    private long error = Long.MAX_VALUE;
    private long measuredAt;
    private long worstError;

    public SharedClock(Clock wall) {
        this(wall, System::nanoTime);
    }

    public SharedClock(Clock wall, LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
        this.anchor = nanos(wall.instant()) - nanoTime.getAsLong();
    }

    public static long nanos(Instant instant) {
        return instant.getEpochSecond() * 1_000_000_000L + instant.getNano();
    }

    public long own() {
        return nanoTime.getAsLong() + anchor;
    }

    public long now() {
        return own() + offset;
    }

    public Instant instant() {
        return Instant.ofEpochSecond(0, now()).truncatedTo(ChronoUnit.MILLIS);
    }

    /** Records a round trip. {@code theirs} is worker 0's time, and the other two are from {@link #own}. */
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

    public synchronized void resetWorstError() {
        worstError = 0;
    }

    /** Returns the largest possible error since the last reset, or empty if the clock was not synchronized. */
    public synchronized OptionalLong worstError() {
        long worst = Math.max(worstError, errorAt(own()));
        return worst == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(worst);
    }

    private long errorAt(long time) {
        return error == Long.MAX_VALUE ? error : error + (long) ((time - measuredAt) * MAX_CLOCK_DRIFT);
    }
}
