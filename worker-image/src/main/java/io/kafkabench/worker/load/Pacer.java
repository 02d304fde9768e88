package io.kafkabench.worker.load;

import io.kafkabench.protocol.plan.RateCurve;

/**
 * Computes the time at which each of one producer's records is due. The caller supplies the time. Not thread-safe.
 *
 * <p>Record {@code i} of the window is due when the rate curve adds up to {@code i} records, and the producers take the
 * records in turn. Due times never depend on the time of the last send, so errors cannot build up.
 */
public final class Pacer {
    public static final long NEVER = Long.MAX_VALUE;

    /** Keeps rounding from pulling a record that is due exactly at the end of a rate segment into that segment. */
    private static final double EPSILON = 1e-6;

    private final RateCurve curve;
    private final int producer;
    private final int producers;
    private long start;
    private long end;
    private double rate;
    private double spacing;

    /** The position of this producer's first record in the segment, counted over all producers' records. */
    private double offset;

    private long taken;

    /** How many of this producer's records the segment holds. */
    private long segmentRecords;

    public Pacer(RateCurve curve, int producer, int producers) {
        this.curve = curve;
        this.producer = producer;
        this.producers = producers;
        enter(curve.start(), producer);
    }

    /** Returns the next due time, or {@link #NEVER}. Unsent warm-up records are skipped once the window opens. */
    public long due(long now) {
        while (taken >= segmentRecords || (now >= end && (unlimited() || end == 0))) {
            if (end >= curve.end()) {
                return NEVER;
            }
            enter(
                    end,
                    unlimited() || end == 0
                            ? producer
                            : Math.max(0, offset + (double) segmentRecords * producers - rate * (end - start) / 1e9));
        }
        return unlimited() ? Math.max(start, now) : start + (long) (offset * 1e9 / rate + taken * spacing);
    }

    /** Returns how many unsent records of this segment are due by now. Call it only once {@link #due} has come. */
    public long dueBy(long now) {
        return unlimited()
                ? Long.MAX_VALUE
                : Math.max(
                        1,
                        Math.min(segmentRecords, (long) ((now - start - offset * 1e9 / rate) / spacing) + 1) - taken);
    }

    /** Returns when the last record of this segment is due, or the last of {@code most} more. The rate must be fixed. */
    public long lastDue(long most) {
        return start + (long) (offset * 1e9 / rate + (taken + Math.min(most, segmentRecords - taken) - 1) * spacing);
    }

    /** Returns the nanoseconds between this producer's records, or 0 if the rate is Unlimited. */
    public double spacing() {
        return spacing;
    }

    public boolean unlimited() {
        return Double.isInfinite(rate);
    }

    public void advance(long records) {
        taken += records;
    }

    /** Skips the records that were due before now. */
    public void skipTo(long now) {
        while (due(now) < now) {
            advance(dueBy(now));
        }
    }

    private void enter(long time, double firstRecord) {
        RateCurve.RateSegment segment = curve.at(time);
        start = time;
        end = segment.end();
        rate = segment.rate();
        spacing = producers * 1e9 / rate;
        offset = firstRecord;
        taken = 0;
        segmentRecords = unlimited()
                ? Long.MAX_VALUE
                : (long) Math.max(0, Math.ceil((rate * (end - start) / 1e9 - offset - EPSILON) / producers));
    }
}
