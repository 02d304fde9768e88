package io.kafkabench.worker.step;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.FinalReport;
import io.kafkabench.api.exchange.Series;

/** Fits a final report into its ConfigMap. */
public final class FinalReports {
    private static final int MAX_BYTES = 400 * 1024;

    private FinalReports() {}

    /** The time series is the one part that can give way, so it coarsens until the whole fits. */
    public static byte[] pack(FinalReport whole) {
        Series series = whole.series();
        while (true) {
            byte[] packed = Documents.pack(new FinalReport(
                    whole.format(),
                    whole.runId(),
                    whole.worker(),
                    whole.step(),
                    whole.figures(),
                    whole.books(),
                    series,
                    whole.phases(),
                    whole.generator(),
                    whole.environment()));
            if (packed.length <= MAX_BYTES || series.points().size() <= 1) {
                return packed;
            }
            series = series.coarser();
        }
    }
}
