package io.kafkabench.api.exchange;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that one worker measured in one step. Its size is bounded whatever the step's length. */
public record FinalReport(
        int format,
        String runId,
        int worker,
        int step,
        Figures figures,
        Books books,
        Series series,
        List<PhaseFigures> phases,
        GeneratorHealth generator,
        Environment environment) {

    /**
     * One phase. Throughput is of what completed during it. The two-digit histograms, and the counts of due records,
     * are of the records that were due in it.
     */
    public record PhaseFigures(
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
