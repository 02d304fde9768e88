package io.kafkabench.core.merge;

import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.metric.MetricValues;
import io.kafkabench.protocol.report.WorkerMetrics;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Merges the values that workers report, by the rule that the catalog gives for each metric. */
final class ReportedMetrics {
    /** A worker reports all of such a section, or nothing of it. */
    private static final Set<String> WHOLLY_REPORTED = Set.of("crossZone", "connections");

    private final Map<Metric, DoubleSummaryStatistics> reported = new HashMap<>();

    void add(WorkerMetrics worker) {
        WorkerMetrics.Sent sent = worker.sent();
        if (sent != null) {
            add("produce.records", sent.due().records());
            add("produce.bytes", sent.due().bytes());
            add("produce.failed", sent.failed());
            add("produce.unsent", sent.unsent());

            add("produce.longestStallMs", sent.acks().equals("0") ? null : sent.longestStallNanos() / 1e6);
        }
        if (worker.received() != null) {
            add("consume.joinSeconds", worker.received().joinNanos() / 1e9);
        }
        worker.byPath().forEach(this::add);
    }

    /** A section that the step did not measure stays absent, whatever a worker reported for it. */
    void addTo(MetricValues values, ToLongFunction<Metric> windowNanos) {
        reported.forEach((metric, all) -> {
            if (values.hasSection(metric.section())
                    || (WHOLLY_REPORTED.contains(metric.section()) && windowNanos.applyAsLong(metric) > 0)) {
                values.put(
                        metric.path(),
                        switch (metric.overWorkers()) {
                            case Sum -> Decimals.round(all.getSum(), 3);
                            case Max -> Decimals.round(all.getMax(), 3);
                            case Mean -> Decimals.round(all.getAverage(), 3);
                            case PerSecond ->
                                Decimals.round(
                                        all.getSum() * 1e9 / Math.max(1, windowNanos.applyAsLong(metric)),
                                        metric.unit() == Metric.Unit.Bytes ? 0 : 3);
                            case Histogram, Derived -> null;
                        });
            }
        });
    }

    private void add(String path, @Nullable Number value) {
        if (value != null && Double.isFinite(value.doubleValue())) {
            reported.computeIfAbsent(
                            MetricCatalog.find(path)
                                    .orElseThrow(() -> new BadDocumentException("it has the unknown metric " + path)),
                            unused -> new DoubleSummaryStatistics())
                    .accept(value.doubleValue());
        }
    }
}
