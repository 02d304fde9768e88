package io.kafkabench.protocol.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.units.Decimals;
import org.jspecify.annotations.Nullable;

/** Gives the target rate at each moment. Times are nanoseconds after the window opens, and negative in the warm-up. */
public final class RateCurve {
    /** A ramp is paced in steps of this length. Each has the ramp's mean rate over it, so the count of records is exact. */
    private static final long RAMP_STEP_NANOS = 20_000_000;

    private final Timeline timeline;
    private final long[] ends;

    /** Describes a constant rate that lasts until {@code end}. The rate is infinite for Unlimited. */
    public record RateSegment(double rate, long end) {}

    public RateCurve(Timeline timeline) {
        this.timeline = timeline;
        this.ends = timeline.spanEnds();
    }

    public long start() {
        return -timeline.warmup().toNanos();
    }

    public long end() {
        return ends[ends.length - 1];
    }

    public int spans() {
        return ends.length;
    }

    /** Returns when the next span begins, or {@link Long#MAX_VALUE} during the last span. */
    public long nextSpanAfter(long time) {
        int span = spanAt(time);
        return span == ends.length - 1 ? Long.MAX_VALUE : ends[span];
    }

    /** Returns the index of the span at this time: the first during the warm-up, and the last during the drain. */
    public int spanAt(long time) {
        int span = 0;
        while (span < ends.length - 1 && time >= ends[span]) {
            span++;
        }
        return span;
    }

    public RateSegment at(long time) {
        int span = spanAt(time);
        Timeline.Burst burst = timeline.burst();
        if (time >= 0 && timeline.spans().get(span).rampTo() != null) {
            long end = Math.min(ends[span], time - time % RAMP_STEP_NANOS + RAMP_STEP_NANOS);
            return new RateSegment(rateBetween(span, time, end), end);
        }
        if (time < 0 || burst == null) {
            return new RateSegment(rate(span), time < 0 ? 0 : ends[span]);
        }
        long periodStart = time - time % burst.period().toNanos();
        long burstEnd = periodStart + burst.duration().toNanos();
        return time < burstEnd
                ? new RateSegment(burst.rate(), Math.min(burstEnd, ends[span]))
                : new RateSegment(
                        rate(span), Math.min(periodStart + burst.period().toNanos(), ends[span]));
    }

    /** Returns how many records are scheduled between two times, or infinity if any part is Unlimited. */
    public double records(long from, long to) {
        double records = 0;
        long time = Math.max(from, start());
        long until = Math.min(to, end());
        while (time < until) {
            int span = spanAt(time);
            long next = Math.min(until, time < 0 ? 0 : ends[span]);
            Timeline.Burst burst = timeline.burst();
            long bursting = burst == null || time < 0 ? 0 : burstingBefore(next, burst) - burstingBefore(time, burst);
            records += (rateBetween(span, time, next) * (next - time - bursting)
                            + (burst == null ? 0 : burst.rate() * bursting))
                    / 1e9;
            time = next;
        }
        return records;
    }

    /** Returns the mean target rate between two times, or null if any part is Unlimited. */
    public @Nullable Double meanRate(long from, long to) {
        double records = records(from, to);
        return Double.isInfinite(records) || to <= from ? null : Decimals.round(records * 1e9 / (to - from), 3);
    }

    /** Returns the span's mean rate between two times, without bursts. The warm-up has the rate that a ramp starts from. */
    private double rateBetween(int span, long from, long to) {
        Timeline.Span planned = timeline.spans().get(span);
        if (planned.rampTo() == null || from < 0) {
            return rate(span);
        }
        long length = planned.duration().toNanos();
        double middle = from - (ends[span] - length) + (to - from) / 2.0;
        return rate(span) + (planned.rampTo() - rate(span)) * middle / length;
    }

    private double rate(int span) {
        return requireNonNullElse(timeline.spans().get(span).rate(), Double.POSITIVE_INFINITY);
    }

    private static long burstingBefore(long time, Timeline.Burst burst) {
        long period = burst.period().toNanos();
        return time / period * burst.duration().toNanos()
                + Math.min(time % period, burst.duration().toNanos());
    }
}
