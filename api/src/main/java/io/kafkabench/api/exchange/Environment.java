package io.kafkabench.api.exchange;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where and with what a worker ran.
 *
 * @param producerSettings effective settings, those on an allow-list alone
 * @param clientMetrics the main metrics of its first producer and first consumer, when the window closed
 * @param cluster from worker 0, as far as it may see
 */
public record Environment(
        @Nullable String node,
        Map<String, String> versions,
        Map<String, String> producerSettings,
        Map<String, String> consumerSettings,
        Map<String, Double> clientMetrics,
        @Nullable ClusterShape cluster) {

    public record ClusterShape(
            @Nullable String id,
            int brokers,
            List<String> racks,
            int replicationFactor,
            Map<String, String> topicSettings) {}
}
