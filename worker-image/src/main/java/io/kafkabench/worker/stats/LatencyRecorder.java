package io.kafkabench.worker.stats;

import io.kafkabench.api.exchange.Histograms;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SingleWriterRecorder;
import org.jspecify.annotations.Nullable;

/** Latency samples, recorded by one thread and drained by another. */
public final class LatencyRecorder {
    /** An even spread of more samples than this is recorded in as many equal lumps, which moves no percentile by a visible amount. */
    private static final int MAX_SAMPLE_GROUPS = 2048;

    private final SingleWriterRecorder recorder = new SingleWriterRecorder(Histograms.FINE_DIGITS);
    private @Nullable Histogram spare;

    /** Samples this close below a latency are too near for the histogram to tell apart, and may be recorded as that latency. */
    public static long resolutionNanos(long latency) {
        return Math.max(1000, latency / 2000);
    }

    public void record(long nanos, long count) {
        recorder.recordValueWithCount(Math.max(0, nanos) / 1000, count);
    }

    /** Records {@code count} samples: {@code longest}, and each next one {@code spacing} shorter. */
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

    /** Adds the samples since the last call to each of the sums. */
    public void drainInto(Histogram... sums) {
        Histogram interval = recorder.getIntervalHistogram(spare);
        spare = interval;
        for (int i = 0; i < sums.length && interval.getTotalCount() > 0; i++) {
            sums[i].add(interval);
        }
    }

    /** Hands the samples since the last call to another recorder, whose one recording thread must be the caller. */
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
