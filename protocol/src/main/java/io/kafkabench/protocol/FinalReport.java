package io.kafkabench.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.kafkabench.api.exchange.Environment;
import io.kafkabench.api.exchange.GeneratorHealth;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds everything that one worker measured in one step. Its size is bounded however long the step ran. With several workloads, it is the first one's report, and holds the others'. */
@RecordBuilder
public record FinalReport(
        int format,
        String runId,
        int worker,
        int step,
        @JsonProperty("figures") WorkerMetrics metrics,
        @JsonProperty("books") DeliveryReport delivery,
        TimeSeries series,
        List<PhaseMetrics> phases,
        GeneratorHealth generator,
        Environment environment,
        @Nullable BrokerReport brokers,
        @Nullable DisruptionEffects disruptionEffects,
        @Nullable List<FinalReport> laterWorkloads,
        @Nullable List<Delays> delays) {

    /**
     * Holds the delays that the worker itself caused in one phase, as histograms.
     *
     * @param pauses for moments evenly spread over the phase, how long it was until the process next ran
     */
    public record Delays(String sendDelay, String pauses) {}

    /**
     * Holds one phase's metrics. Throughput counts the records that completed during the phase. The due counts and the
     * histograms (two significant digits) cover the records that were scheduled in it.
     */
    public record PhaseMetrics(
            long produced,
            long producedBytes,
            long consumed,
            long consumedBytes,
            @Nullable Long producedDue,
            @Nullable Long consumedDue,
            long peakLag,
            String ackLatency,
            String endToEndLatency) {}

    /** Returns the report of each workload. */
    public List<FinalReport> byWorkload() {
        return Stream.concat(Stream.of(this), Stream.ofNullable(laterWorkloads).flatMap(List::stream))
                .toList();
    }
}
