package io.kafkabench.worker.step;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.protocol.report.FinalReport;
import io.kafkabench.protocol.report.WorkloadReportBuilder;

/** Fits a final report into its ConfigMap. */
public final class FinalReports {
    private static final int MIN_POINTS = 32;

    /** More workers than this may go down to half as many points. */
    private static final int MANY_WORKERS = 100;

    private static final int MAX_BYTES = 400 * 1024;

    /** All of a step's final reports should fit in this, because etcd keeps each version of them for some minutes. */
    private static final int MAX_BYTES_OF_ALL = 16 << 20;

    private FinalReports() {}

    /** Packs the report, and lowers the resolution of its time series until it fits. No other part can shrink. */
    public static byte[] pack(FinalReport whole, int workers) {
        int minPoints = workers > MANY_WORKERS ? MIN_POINTS / 2 : MIN_POINTS;
        for (FinalReport report = whole; ; report = coarser(report)) {
            byte[] packed = Documents.pack(report);
            int points = report.workloads().stream()
                    .mapToInt(each -> each.series().points().size())
                    .max()
                    .orElseThrow();
            if (points <= 1
                    || (packed.length <= MAX_BYTES
                            && (packed.length <= MAX_BYTES_OF_ALL / workers || points <= minPoints))) {
                return packed;
            }
        }
    }

    private static FinalReport coarser(FinalReport report) {
        return new FinalReport(
                report.protocol(),
                report.runId(),
                report.worker(),
                report.step(),
                report.workloads().stream()
                        .map(each -> WorkloadReportBuilder.builder(each)
                                .series(each.series().coarser())
                                .build())
                        .toList(),
                report.scraped());
    }
}
