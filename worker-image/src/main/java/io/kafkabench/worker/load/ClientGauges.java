package io.kafkabench.worker.load;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.jspecify.annotations.Nullable;

/**
 * Holds the measurements that a client takes of itself. Totals count from when it was created.
 *
 * @param throttleMs the longest recent delay that a quota imposed since the last reset
 * @param compressionRatio covers about the last half minute, and is null until a batch has been sent
 * @param bytesByBroker those that a producer has sent, or a consumer has received
 */
public record ClientGauges(
        long wireBytes,
        long bufferWaitNanos,
        double throttleMs,
        @Nullable Double compressionRatio,
        Map<String, Double> metrics,
        Map<Integer, Double> bytesByBroker) {
    /** These keys of {@code metrics} hold running totals of every producer, whichever its engine. */
    public static final String BATCHES = "batch-total";

    public static final String REQUESTS = "produce-request-total";

    /** Reads {@code bytesByBroker} from the metrics that Kafka keeps for each connection. */
    public static Map<Integer, Double> bytesByBroker(Map<MetricName, ? extends Metric> all, boolean sent) {
        Map<Integer, Double> bytes = new HashMap<>();
        all.forEach((name, metric) -> {
            String node = name.name().equals(sent ? "outgoing-byte-total" : "incoming-byte-total")
                    ? name.tags().getOrDefault("node-id", "")
                    : "";
            if (!node.isEmpty() && node.matches("node-\\d{1,9}")) {
                bytes.merge(
                        Integer.valueOf(node.substring("node-".length())),
                        ((Number) metric.metricValue()).doubleValue(),
                        Double::sum);
            }
        });
        return bytes;
    }
}
