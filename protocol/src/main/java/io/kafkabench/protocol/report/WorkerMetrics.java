package io.kafkabench.protocol.report;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Backpressure;
import io.kafkabench.api.results.FailedSends;
import io.kafkabench.api.results.Lag;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Holds one worker's counters and histograms. Points in time are in nanoseconds after the window opened.
 *
 * @param elapsedNanos when the metrics were sampled; negative during the warm-up
 * @param stoppedNanos when the worker was told to stop, if it was
 * @param lag set by worker 0, if it stayed in contact with every worker
 * @param clockErrorNanos the most by which its clock offset from worker 0 can be wrong; absent if not measured
 * @param byPath metric values by their path in the catalog, which says how to merge them
 * @param histograms each latency by its name in the catalog, as {@link Histograms} encodes it
 */
public record WorkerMetrics(
        long elapsedNanos,
        @Nullable Long stoppedNanos,
        @Nullable Sent sent,
        @Nullable Received received,
        @Nullable Lag lag,
        @Nullable Backpressure backpressure,
        @Nullable Long clockErrorNanos,
        Map<String, Double> byPath,
        Map<String, String> histograms) {

    public WorkerMetrics plus(Map<String, Double> values, Map<String, String> latencies) {
        Map<String, Double> allValues = new TreeMap<>(byPath);
        allValues.putAll(values);
        Map<String, String> allLatencies = new TreeMap<>(histograms);
        allLatencies.putAll(latencies);
        return new WorkerMetrics(
                elapsedNanos,
                stoppedNanos,
                sent,
                received,
                lag,
                backpressure,
                clockErrorNanos,
                allValues,
                allLatencies);
    }

    /** Counts records and their bytes. */
    public record Count(long records, long bytes) {
        public static final Count ZERO = new Count(0, 0);

        public Count plus(Count other) {
            return new Count(records + other.records, bytes + other.bytes);
        }

        public Count minus(Count other) {
            return new Count(records - other.records, bytes - other.bytes);
        }
    }

    /** Says why a producer stopped. If producers stopped for different reasons, the one listed last is reported. */
    public enum Stop {
        Count,
        Time,
        ByteLimit
    }

    /**
     * Holds the metrics of one worker's producers.
     *
     * @param due the acknowledged records that were scheduled in the window
     * @param inWindow the records whose acknowledgement arrived during the window
     * @param endNanos the time of the last acknowledgement, or the next record's scheduled time if that is later
     * @param acks the effective setting: "0", "1" or "all"
     */
    public record Sent(
            Count due,
            Count inWindow,
            long unsent,
            Map<String, FailedSends> failures,
            long endNanos,
            Stop stop,
            String acks,
            long longestStallNanos,
            @Nullable Double compressionRatio) {

        public long failed() {
            return failures.values().stream().mapToLong(FailedSends::records).sum();
        }
    }

    /**
     * Holds the metrics of one worker's consumers.
     *
     * @param caughtUp false if the step was to end once its records were read, and the deadline came first
     * @param negativeSamples the records that seemed to arrive before their scheduled time; their latency counts as 0
     * @param removedRecords the records that retention or a deletion removed from the log before they were read
     * @param truncatedRecords the records that a leader change removed from the log after they were read
     */
    public record Received(
            List<GroupMetrics> groups,
            long joinNanos,
            boolean caughtUp,
            long negativeSamples,
            long rebalances,
            long removedRecords,
            long truncatedRecords) {}

    /** Holds one group's part of {@link Received}. {@code endNanos} is when it last read a record in the window. */
    public record GroupMetrics(int group, Count due, Count inWindow, long endNanos) {}
}
