package io.kafkabench.worker.engine.client;

import io.kafkabench.api.units.Decimals;
import io.kafkabench.worker.load.ClientGauges;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.metrics.KafkaMetric;
import org.apache.kafka.common.metrics.MetricConfig;

/** Reads the Kafka client metrics that a result keeps. Names repeat across metric groups, so the group must match. */
final class ClientMetrics {
    private static final Set<String> GROUPS =
            Set.of("producer-metrics", "consumer-fetch-manager-metrics", "consumer-share-fetch-manager-metrics");
    private static final Set<String> NAMES = Set.of(
            "outgoing-byte-total",
            "bufferpool-wait-time-ns-total",
            "produce-throttle-time-max",
            "compression-rate-avg",
            "batch-size-avg",
            "records-per-request-avg",
            "request-latency-avg",
            "record-queue-time-avg",
            "record-send-total",
            "record-retry-total",
            "fetch-throttle-time-max",
            "fetch-latency-avg",
            "fetch-size-avg");

    private final Map<String, Metric> metrics = new TreeMap<>();
    private final Map<MetricName, ? extends Metric> all;

    ClientMetrics(Map<MetricName, ? extends Metric> all) {
        all.forEach((name, metric) -> {
            if (GROUPS.contains(name.group())
                    && NAMES.contains(name.name())
                    && !name.tags().containsKey("topic")) {
                metrics.put(name.name(), metric);
            }
        });
        this.all = all;
        // Kafka counts neither batches nor produce requests. With means that never expire, both follow from its totals.
        Stream.of("batch-size-avg", "records-per-request-avg")
                .map(metrics::get)
                .filter(KafkaMetric.class::isInstance)
                .forEach(mean -> ((KafkaMetric) mean).config(new MetricConfig().timeWindow(3650, TimeUnit.DAYS)));
    }

    /** Clears the maximum, which Kafka keeps for a minute. Reading it with a zero time window drops its samples. */
    void resetThrottleTime() {
        metrics.forEach((name, metric) -> {
            if (name.endsWith("throttle-time-max") && metric instanceof KafkaMetric maximum) {
                MetricConfig usual = maximum.config();
                maximum.config(new MetricConfig().timeWindow(0, TimeUnit.MILLISECONDS));
                var unused = maximum.metricValue();
                maximum.config(usual);
            }
        });
    }

    ClientGauges read() {
        Map<String, Double> values = new TreeMap<>();
        metrics.forEach((name, metric) -> {
            if (metric.metricValue() instanceof Number value && Double.isFinite(value.doubleValue())) {
                values.put(name, Decimals.round(value.doubleValue(), 9));
            }
        });
        if (values.containsKey("record-send-total")) {
            double batchBytes = all.entrySet().stream()
                    .filter(each -> each.getKey().name().equals("byte-total"))
                    .mapToDouble(each -> ((Number) each.getValue().metricValue()).doubleValue())
                    .sum();
            values.put(ClientGauges.BATCHES, Math.rint(batchBytes / values.getOrDefault("batch-size-avg", 1.0)));
            values.put(
                    ClientGauges.REQUESTS,
                    Math.rint(values.get("record-send-total") / values.getOrDefault("records-per-request-avg", 1.0)));
        }
        double rate = values.getOrDefault("compression-rate-avg", 0.0);
        return new ClientGauges(
                values.getOrDefault("outgoing-byte-total", 0.0).longValue(),
                values.getOrDefault("bufferpool-wait-time-ns-total", 0.0).longValue(),
                values.getOrDefault("produce-throttle-time-max", values.getOrDefault("fetch-throttle-time-max", 0.0)),
                rate > 0 ? 1 / rate : null,
                values,
                ClientGauges.bytesByBroker(all, metrics.containsKey("record-send-total")));
    }
}
