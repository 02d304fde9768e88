package io.kafkabench.protocol.report;

import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.GeneratorHealth;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;

/**
 * Holds one workload's part of a {@link FinalReport}.
 *
 * @param phases empty if the window is a single phase
 * @param delays for each phase, or for the whole window
 */
@RecordBuilder
public record WorkloadReport(
        WorkerMetrics metrics,
        DeliveryReport delivery,
        TimeSeries series,
        List<PhaseMetrics> phases,
        GeneratorHealth generator,
        Environment environment,
        BrokerReport brokers,
        DisruptionEffects disruptionEffects,
        List<Delays> delays) {
    /**
     * Holds the delays that the worker itself caused in one phase, as histograms.
     *
     * @param pauses for moments evenly spread over the phase, how long it was until the process next ran
     */
    public record Delays(String sendDelay, String pauses) {}

    /** Holds one phase's metrics. Throughput counts the records that completed during the phase. The due counts and the histograms (two significant digits) cover the records that were scheduled in it. */
    public record PhaseMetrics(
            WorkerMetrics.Count produced,
            WorkerMetrics.Count consumed,
            long producedDue,
            long consumedDue,
            long peakLag,
            String ackLatency,
            String endToEndLatency) {}
}
