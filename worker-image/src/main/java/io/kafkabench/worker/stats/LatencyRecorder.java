package io.kafkabench.worker.stats;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Holds latency samples, which one thread records and another drains.
 *
 * <p>It has the buckets of a histogram with three significant digits. The counts only ever rise, and the draining thread
 * takes the rise since it last looked. HdrHistogram's own recorder needs two atomic operations for each sample instead,
 * which cost more than all the other accounting of a record.
 */
public final class LatencyRecorder {
    /** {@link #recordSpread} records at most this many equal groups, which changes no percentile visibly. */
    private static final int MAX_SAMPLE_GROUPS = 2048;

    /** Each power of two of microseconds has a page of this many buckets. The first two pages have one for each microsecond. */
    private static final int PAGE_BITS = 10;

    private static final int PAGE = 1 << PAGE_BITS;
    private static final VarHandle COUNTS = MethodHandles.arrayElementVarHandle(long[].class);

    /** A page holds its buckets' counts, and after them the counts that have been drained. */
    private final AtomicReferenceArray<long @Nullable []> pages = new AtomicReferenceArray<>(Long.SIZE - PAGE_BITS);

    private interface Samples {
        void add(long micros, long count);
    }

    /** Returns how far below a latency a sample may be and still be recorded as it, given the histogram's precision. */
    public static long resolutionNanos(long latency) {
        return Math.max(1000, latency / 2000);
    }

    public void record(long nanos, long count) {
        recordMicros(Math.max(0, nanos) / 1000, count);
    }

    private void recordMicros(long micros, long count) {
        int index = Long.SIZE - Long.numberOfLeadingZeros(micros >>> PAGE_BITS);
        long[] page = pages.getPlain(index);
        if (page == null) {
            page = new long[2 * PAGE];
            pages.set(index, page);
        }
        int bucket = (int) (micros >>> Math.max(0, index - 1)) & (PAGE - 1);
        COUNTS.setOpaque(page, bucket, page[bucket] + count);
    }

    /** Records {@code count} samples. The first is {@code longest}, and each next one is {@code spacing} shorter. */
    public void recordSpread(long longest, double spacing, long count) {
        recordSpread(longest, spacing, count, MAX_SAMPLE_GROUPS);
    }

    /** Records the samples in at most {@code groups} equal groups, each at its longest sample. */
    void recordSpread(long longest, double spacing, long count, int groups) {
        if (count == 1 || spacing * count < 1000) {
            record(longest, count);
            return;
        }
        long group = (long) Math.max(
                Math.ceil((double) count / groups), resolutionNanos(longest - (long) (spacing * count)) / spacing);
        for (long done = 0; done < count; done += group) {
            record(longest - (long) (done * spacing), Math.min(group, count - done));
        }
    }

    /** Adds the samples since the last call to each of the histograms. */
    public void drainInto(Histogram... sums) {
        drain((micros, count) -> {
            for (Histogram sum : sums) {
                sum.recordValueWithCount(micros, count);
            }
        });
    }

    /** Moves the samples since the last call to {@code other}. The caller must be its one recording thread. */
    void moveTo(LatencyRecorder other) {
        drain(other::recordMicros);
    }

    private void drain(Samples into) {
        for (int index = 0; index < pages.length(); index++) {
            long[] page = pages.get(index);
            for (int bucket = 0; page != null && bucket < PAGE; bucket++) {
                long count = (long) COUNTS.getOpaque(page, bucket);
                if (count != page[PAGE + bucket]) {
                    into.add(index == 0 ? bucket : (long) (PAGE + bucket) << (index - 1), count - page[PAGE + bucket]);
                    page[PAGE + bucket] = count;
                }
            }
        }
    }
}
