package io.kafkabench.worker.step;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.protocol.FinalReport;
import io.kafkabench.protocol.FinalReportBuilder;
import io.kafkabench.protocol.TimeSeries;

/** Fits a final report into its ConfigMap. */
public final class FinalReports {
    private static final int MAX_BYTES = 400 * 1024;

    private FinalReports() {}

    /** Packs the report, and lowers the resolution of its time series until it fits. No other part can shrink. */
    public static byte[] pack(FinalReport whole) {
        TimeSeries series = whole.series();
        while (true) {
            byte[] packed = Documents.pack(
                    FinalReportBuilder.builder(whole).series(series).build());
            if (packed.length <= MAX_BYTES || series.points().size() <= 1) {
                return packed;
            }
            series = series.coarser();
        }
    }
}
