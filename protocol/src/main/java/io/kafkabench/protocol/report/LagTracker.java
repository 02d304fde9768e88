package io.kafkabench.protocol.report;

import io.kafkabench.api.results.Lag;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import org.jspecify.annotations.Nullable;

/** Tracks a step's peak lag, final lag and drain time in constant memory. It is not thread-safe. */
public final class LagTracker {
    /** A group has fallen behind once its lag is at least one second of records, and at least this number. */
    private static final long BEHIND_RECORDS = 100;

    /** A group has caught up once its lag is within this share of both the peak and one second of records. */
    private static final double CAUGHT_UP = 0.02;

    private final boolean drains;
    private final boolean backlog;
    private final boolean underLoad;
    private final boolean replays;
    private boolean sampled;
    private long firstTime;
    private long firstProduced;
    private double rate;
    private long peak;
    private long peakTime;
    private long last;
    private long lastTime;
    private long drainNanos;
    private long drainedRecords;

    public LagTracker(Workload workload) {
        // Under backpressure, lag rises and falls by design, so a fall is not a recovery.
        this.drains = workload.producers().backpressure() == null;
        this.replays = workload.end() instanceof WindowEnd.Replay;
        this.backlog = workload.backlog() != null || replays;
        this.underLoad = workload.end() instanceof WindowEnd.UnderLoad;
    }

    /** Adds a sample, in order of {@code time} (nanoseconds into the window). {@code produced} is a running total. */
    public void add(long time, long lag, long produced, boolean windowOpen) {
        if (time < 0) {
            // A replay may have read much of what was waiting by the time of the first sample in its window.
            peak = replays ? lag : 0;
            return;
        }
        if (!sampled) {
            firstTime = time;
            firstProduced = produced;
        }
        if (windowOpen || !sampled) {
            rate = time == firstTime ? 0 : (produced - firstProduced) * 1e9 / (time - firstTime);
            last = lag;
            lastTime = time;
            if (lag > peak) {
                peak = lag;
                peakTime = backlog && !sampled ? 0 : time;
                drainNanos = 0;
            }
        }
        sampled = true;
        // Lag that clears only after the producers have stopped does not show that a group recovers under load.
        if (drainNanos == 0
                && (windowOpen || !underLoad)
                && lag <= Math.max(1, Math.min(rate, (double) peak) * CAUGHT_UP)) {
            drainNanos = time - peakTime;
            drainedRecords = peak - lag;
        }
    }

    /** Ends the drain of a backlog, because its consumers have reached the end of the log. */
    public void caughtUp(long time) {
        if (sampled && drainNanos == 0 && time > peakTime) {
            drainNanos = time - peakTime;
            drainedRecords = peak - last;
        }
    }

    /** Returns true if lag rose high enough for a recovery to be timed. */
    public static boolean fellBehind(long peak, double recordsPerSecond) {
        return peak >= Math.max(BEHIND_RECORDS, recordsPerSecond);
    }

    /** Returns null before the first sample. */
    public @Nullable Lag lag() {
        if (!sampled) {
            return null;
        }
        boolean drained = drains && drainNanos > 0 && (backlog || fellBehind(peak, rate));
        if (drained) {
            return new Lag(peak, last, Decimals.round(drainNanos / 1e9, 3), perSecond(drainedRecords, drainNanos));
        }
        boolean falling = drains && backlog && last < peak && lastTime > peakTime;
        return new Lag(peak, last, null, falling ? perSecond(peak - last, lastTime - peakTime) : null);
    }

    private static double perSecond(long records, long nanos) {
        return Decimals.round(records * 1e9 / nanos, 1);
    }
}
