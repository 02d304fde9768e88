package io.kafkabench.api.results;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.ThresholdResult;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds the stored result of one step. Its size is bounded however long the step ran.
 *
 * @param combination the index of its combination in the sweep
 * @param histograms the latency histograms by name, as {@link Histograms} encodes them
 * @param partitions all partitions or, if there are too many, the busiest and the least busy
 * @param caveats what a step that passed did not reach or check
 * @param samples the main and the compared metrics by path, without those that the generator limited
 */
@RecordBuilder
public record StepResult(
        int format,
        String runId,
        String name,
        Map<String, String> parameters,
        int combination,
        EngineKind engine,
        StoredPlan plan,
        Ending verdict,
        Results results,
        List<ThresholdResult> thresholds,
        List<Notice> warnings,
        Map<String, String> histograms,
        Map<String, FailedSends> failures,
        List<PhaseResult> phases,
        List<GroupResult> groups,
        List<PartitionResult> partitions,
        List<WorkerResult> workers,
        List<Sample> series,
        @Nullable Environment environment,
        @Nullable List<BrokerResult> brokers,
        @Nullable Bottleneck bottleneck,
        @Nullable List<DisruptionResult> disruptions,
        @Nullable List<WorkloadResult> workloads,
        @Nullable List<String> caveats,
        @Nullable Map<String, Double> samples) {

    /**
     * Holds one phase's results. Rates count the records that completed during the phase. Record counts and latencies
     * (two significant digits) cover the records that were scheduled in it.
     */
    public record PhaseResult(
            String name,
            double startSeconds,
            double seconds,
            @Nullable Double targetRecordsPerSecond,
            @Nullable Throughput produce,
            @Nullable Throughput consume,
            @Nullable Latency ackLatency,
            @Nullable Latency endToEndLatency,
            @Nullable Long peakLagRecords) {}

    public record Throughput(long records, double recordsPerSecond, double bytesPerSecond) {}

    public record GroupResult(
            String name, Throughput consume, @Nullable Delivery delivery) {}

    public record PartitionResult(
            String topic,
            int partition,
            long produced,
            long consumed,
            @Nullable Integer leader,
            @Nullable Long lagRecords) {}

    /** Holds one worker's totals. {@code generator} is absent if the worker sent no final report. */
    public record WorkerResult(
            int index,
            @Nullable String node,
            long produced,
            long consumed,
            @Nullable Double clockErrorMs,
            @Nullable GeneratorHealth generator,
            @Nullable String zone) {}

    /**
     * Holds one point of the time series. CPU, GC and heap are the highest values of any worker.
     *
     * @param startSeconds the time since the window opened; negative during the warm-up
     */
    public record Sample(
            double startSeconds,
            int seconds,
            @Nullable Double targetRecordsPerSecond,
            double producedPerSecond,
            double producedBytesPerSecond,
            double consumedPerSecond,
            double consumedBytesPerSecond,
            long failed,
            @Nullable Long lagRecords,
            double pausedShare,
            double cpuCores,
            double gcShare,
            long heapBytes,
            @Nullable Percentiles ackLatency,
            @Nullable Percentiles endToEndLatency) {}

    public record Percentiles(double p50Ms, double p99Ms, double p999Ms, double maxMs) {}
}
