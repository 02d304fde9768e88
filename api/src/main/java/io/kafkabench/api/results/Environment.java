package io.kafkabench.api.results;

import io.soabase.recordbuilder.core.RecordBuilder;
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
@RecordBuilder
public record Environment(
        @Nullable String node,
        Map<String, String> versions,
        Map<String, String> producerSettings,
        Map<String, String> consumerSettings,
        Map<String, Double> clientMetrics,
        @Nullable ClusterShape cluster) {

    /**
     * Describes a Kafka cluster.
     *
     * @param brokerSettings those of one broker that affect speed or differ from their defaults, if they could be read
     * @param revision a digest of the Kubernetes resources that define the brokers
     * @param pods the image, CPU and memory in those resources
     * @param zoneCrossings how many followers in another rack than its leader the mean partition has, while no broker is down
     */
    @RecordBuilder
    public record ClusterShape(
            @Nullable String id,
            int brokers,
            List<String> racks,
            int replicationFactor,
            Map<String, String> topicSettings,
            @Nullable Map<String, String> brokerSettings,
            @Nullable String metadataVersion,
            @Nullable String revision,
            @Nullable Map<String, String> pods,
            @Nullable Double zoneCrossings) {}
}
