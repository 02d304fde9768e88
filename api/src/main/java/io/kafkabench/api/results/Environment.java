package io.kafkabench.api.results;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Describes where a worker ran, and with which versions and settings.
 *
 * @param producerSettings the effective settings, limited to those on an allow-list
 * @param clientMetrics the main Kafka metrics of its first producer and first consumer when the window closed
 * @param cluster what worker 0 was authorized to see of the Kafka cluster; absent for other workers
 */
public record Environment(
        @Nullable String node,
        Map<String, String> versions,
        Map<String, String> producerSettings,
        Map<String, String> consumerSettings,
        Map<String, Double> clientMetrics,
        @Nullable ClusterShape cluster) {

    /** {@code brokerSettings} are those of one broker that affect speed or differ from their defaults, if they could be read. */
    public record ClusterShape(
            @Nullable String id,
            int brokers,
            List<String> racks,
            int replicationFactor,
            Map<String, String> topicSettings,
            @Nullable Map<String, String> brokerSettings,
            @Nullable String metadataVersion) {}
}
