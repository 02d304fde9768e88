package io.kafkabench.worker.stats;

import io.kafkabench.api.exchange.Histograms;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SingleWriterRecorder;
import org.jspecify.annotations.Nullable;

/** Holds latency samples, which one thread records and another drains. */
public final class LatencyRecorder {
    /** {@link #recordSpread} records at most this many equal groups, which changes no percentile visibly. */
    private static final int MAX_SAMPLE_GROUPS = 2048;

    private final SingleWriterRecorder recorder = new SingleWriterRecorder(Histograms.FINE_DIGITS);
    private @Nullable Histogram spare;

    /** Returns how far below a latency a sample may be and still be recorded as it, given the histogram's precision. */
    public static long resolutionNanos(long latency) {
        return Math.max(1000, latency / 2000);
    }

    public void record(long nanos, long count) {
        recorder.recordValueWithCount(Math.max(0, nanos) / 1000, count);
    }

    /** Records {@code count} samples. The first is {@code longest}, and each next one is {@code spacing} shorter. */
    public void recordSpread(long longest, double spacing, long count) {
        if (count == 1 || spacing * count < 1000) {
            record(longest, count);
            return;
        }
        long group = (long) Math.max(
                Math.ceil((double) count / MAX_SAMPLE_GROUPS),
                resolutionNanos(longest - (long) (spacing * count)) / spacing);
        for (long done = 0; done < count; done += group) {
            record(longest - (long) (done * spacing), Math.min(group, count - done));
        }
    }

    /** Adds the samples since the last call to each of the histograms. */
    public void drainInto(Histogram... sums) {
        Histogram interval = recorder.getIntervalHistogram(spare);
        spare = interval;
        for (int i = 0; i < sums.length && interval.getTotalCount() > 0; i++) {
            sums[i].add(interval);
        }
    }

    /** Moves the samples since the last call to {@code other}. The caller must be its one recording thread. */
    void moveTo(LatencyRecorder other) {
        Histogram interval = recorder.getIntervalHistogram(spare);
        spare = interval;
        if (interval.getTotalCount() > 0) {
            interval.recordedValues()
                    .forEach(each -> other.recorder.recordValueWithCount(
                            each.getValueIteratedTo(), each.getCountAtValueIteratedTo()));
        }
    }
}
