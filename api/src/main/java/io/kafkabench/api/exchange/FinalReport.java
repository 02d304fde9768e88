package io.kafkabench.api.exchange;

import java.util.List;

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

    /** What completed during one phase, with two-digit histograms. */
    public record PhaseFigures(
            long produced,
            long producedBytes,
            long consumed,
            long consumedBytes,
            long peakLag,
            String ackLatency,
            String endToEndLatency) {}
}
