package io.kafkabench.protocol;

import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.results.Backpressure;
import io.kafkabench.api.results.Lag;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One worker's counts and histograms. Times are nanoseconds after the window opened.
 *
 * @param elapsedNanos when the figures were taken; negative during the warm-up
 * @param stoppedNanos when the worker was told to stop, if it was
 * @param lag from worker 0, where it could follow every worker
 * @param clockErrorNanos the bound on this worker's offset from worker 0; absent where it could not be measured
 * @param byPath values of metrics by their path in the catalogue, which says how to merge them
 */
public record WorkerMetrics(
        long elapsedNanos,
        @Nullable Long stoppedNanos,
        @Nullable Sent sent,
        @Nullable Received received,
        @Nullable Lag lag,
        @Nullable Backpressure backpressure,
        @Nullable Long clockErrorNanos,
        @Nullable Map<String, Double> byPath) {

    /** Records and their value bytes. */
    public record Count(long records, long bytes) {
        public static final Count ZERO = new Count(0, 0);

        public Count plus(Count other) {
            return new Count(records + other.records, bytes + other.bytes);
        }

        public Count minus(Count other) {
            return new Count(records - other.records, bytes - other.bytes);
        }
    }

    /** Why a producer stopped. A later one says more about a step than an earlier one. */
    public enum Stop {
        Count,
        Time,
        ByteLimit
    }

    /**
     * The producers' figures.
     *
     * @param due acknowledged records that were due in the window
     * @param inWindow records whose acknowledgement came inside the window
     * @param endNanos the last acknowledgement, or the next record's due time if that is later
     * @param acks the effective setting: "0", "1" or "all"
     * @param wireBytes set only by workers that do not report it by path
     */
    public record Sent(
            Count due,
            Count inWindow,
            long unsent,
            Map<String, Figures.Failure> failures,
            long endNanos,
            Stop stop,
            String acks,
            long longestStallNanos,
            @Nullable Long wireBytes,
            @Nullable Double compressionRatio,
            String ackLatency,
            String ackLatencyFromSend,
            String commitLatency) {

        public long failed() {
            return failures.values().stream()
                    .mapToLong(Figures.Failure::records)
                    .sum();
        }
    }

    /**
     * The consumers' figures.
     *
     * @param caughtUp false if a test that ends when its records are read met its deadline first
     * @param negativeSamples records that seemed to arrive before they were due; they enter the histogram as zero
     * @param removedRecords those that retention or a deletion took from the log before they were read
     * @param truncatedRecords those that had been read when a leader change took them from the log
     */
    public record Received(
            List<GroupMetrics> groups,
            long joinNanos,
            boolean caughtUp,
            long negativeSamples,
            long rebalances,
            @Nullable Long removedRecords,
            @Nullable Long truncatedRecords,
            String endToEndLatency) {}

    /** One group's share of {@link Received}. {@code endNanos} is its last receipt inside the window. */
    public record GroupMetrics(int group, Count due, Count inWindow, long endNanos) {}
}
