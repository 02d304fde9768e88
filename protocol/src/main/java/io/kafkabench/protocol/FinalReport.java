package io.kafkabench.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.kafkabench.api.exchange.Environment;
import io.kafkabench.api.exchange.GeneratorHealth;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that one worker measured in one step. Its size is bounded whatever the step's length. */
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
        Environment environment) {

    /**
     * One phase. Throughput is of what completed during it. The two-digit histograms, and the counts of due records,
     * are of the records that were due in it.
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
}
