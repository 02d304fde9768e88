package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.metric.MetricValues;
import io.kafkabench.protocol.WorkerMetrics;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Merges the values that workers report, by the rule that the catalog gives for each metric. */
final class ReportedMetrics {
    private final Map<Metric, DoubleSummaryStatistics> reported = new HashMap<>();

    void add(WorkerMetrics worker) {
        WorkerMetrics.Sent sent = worker.sent();
        if (sent != null) {
            add("produce.records", sent.due().records());
            add("produce.bytes", sent.due().bytes());
            add("produce.failed", sent.failed());
            add("produce.unsent", sent.unsent());
            add("produce.wireBytesPerSecond", sent.wireBytes());
            add("produce.longestStallMs", sent.acks().equals("0") ? null : sent.longestStallNanos() / 1e6);
        }
        if (worker.received() != null) {
            add("consume.joinSeconds", worker.received().joinNanos() / 1e9);
        }
        requireNonNullElse(worker.byPath(), Map.<String, Double>of()).forEach(this::add);
    }

    /** A section that the step did not measure stays absent, whatever a worker reported for it. */
    void addTo(MetricValues values, ToLongFunction<Metric> windowNanos) {
        reported.forEach((metric, all) -> {
            if (values.hasSection(metric.section())) {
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

    /** Ignores a path that is not in the catalog, since it comes from a worker of a later release. */
    private void add(String path, @Nullable Number value) {
        if (value != null && Double.isFinite(value.doubleValue())) {
            MetricCatalog.find(path)
                    .ifPresent(metric -> reported.computeIfAbsent(metric, unused -> new DoubleSummaryStatistics())
                            .accept(value.doubleValue()));
        }
    }
}
