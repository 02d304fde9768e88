package io.kafkabench.core.merge;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.protocol.report.WorkloadReport;
import java.util.List;
import org.HdrHistogram.Histogram;

/**
 * Holds the delays that the workers measured in themselves, in one phase or in the whole window.
 *
 * @param pauses for moments evenly spread over that time, how long it was until the worker's process next ran
 */
public record OwnDelays(Histogram sendDelay, Histogram pauses) {
    static OwnDelays none() {
        return new OwnDelays(Histograms.coarse(), Histograms.coarse());
    }

    public static OwnDelays sum(List<OwnDelays> phases) {
        OwnDelays sum = none();
        for (OwnDelays phase : phases) {
            sum.sendDelay.add(phase.sendDelay);
            sum.pauses.add(phase.pauses);
        }
        return sum;
    }

    void add(WorkloadReport.Delays reported) {
        Histograms.add(sendDelay, reported.sendDelay());
        Histograms.add(pauses, reported.pauses());
    }
}
