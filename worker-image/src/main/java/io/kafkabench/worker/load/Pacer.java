package io.kafkabench.worker.load;

import io.kafkabench.core.plan.RateCurve;

/**
 * One producer's due times. It reads no clock: the caller says what time it is. Not thread-safe.
 *
 * <p>Record {@code i} of the window is due when the rate curve has asked for {@code i} records, and producers take
 * the records in turn. Due times come from that arithmetic and never from the last send, so error cannot build up.
 */
public final class Pacer {
    public static final long NEVER = Long.MAX_VALUE;

    /** Keeps rounding from moving a record that is due exactly at the end of a stretch into it. */
    private static final double EPSILON = 1e-6;

    private final RateCurve curve;
    private final int producer;
    private final int producers;
    private long start;
    private long end;
    private double rate;
    private double spacing;

    /** This producer's next record, in records after the stretch's start. */
    private double offset;

    private long taken;

    /** How many of this producer's records the stretch holds. */
    private long pausedNanos;

    public Pacer(RateCurve curve, int producer, int producers) {
        this.curve = curve;
        this.producer = producer;
        this.producers = producers;
        enter(curve.start(), producer);
    }

    /** When the next record is due, or {@link #NEVER}. Records still owed from the warm-up are dropped once the window is open. */
    public long due(long now) {
        while (taken >= pausedNanos || (now >= end && (unlimited() || end == 0))) {
            if (end >= curve.end()) {
                return NEVER;
            }
            enter(
                    end,
                    unlimited() || end == 0
                            ? producer
                            : Math.max(0, offset + (double) pausedNanos * producers - rate * (end - start) / 1e9));
        }
        return unlimited() ? Math.max(start, now) : start + (long) (offset * 1e9 / rate + taken * spacing);
    }

    /** How many records, the next among them, are due by now at the present {@link #spacing}. Call after {@link #due} has returned a time that has come. */
    public long dueBy(long now) {
        return unlimited()
                ? Long.MAX_VALUE
                : Math.max(
                        1, Math.min(pausedNanos, (long) ((now - start - offset * 1e9 / rate) / spacing) + 1) - taken);
    }

    /** Nanoseconds between this producer's records; 0 with Unlimited. */
    public double spacing() {
        return spacing;
    }

    public boolean unlimited() {
        return Double.isInfinite(rate);
    }

    public void advance(long records) {
        taken += records;
    }

    /** Forgets the records that fell due before now. */
    public void skipTo(long now) {
        while (due(now) < now) {
            advance(dueBy(now));
        }
    }

    private void enter(long time, double firstRecord) {
        RateCurve.RateSegment stretch = curve.at(time);
        start = time;
        end = stretch.end();
        rate = stretch.rate();
        spacing = producers * 1e9 / rate;
        offset = firstRecord;
        taken = 0;
        pausedNanos = unlimited()
                ? Long.MAX_VALUE
                : (long) Math.max(0, Math.ceil((rate * (end - start) / 1e9 - offset - EPSILON) / producers));
    }
}
