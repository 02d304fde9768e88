package io.kafkabench.worker.connection;

import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.protocol.client.BatchEngineConfigs;
import io.kafkabench.protocol.client.ReservedConfigs;
import io.kafkabench.protocol.client.ShareSettings;
import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.protocol.plan.Workload;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.AbstractConfig;

/** Gives the client settings that a result records, with Kafka's defaults filled in. Its methods throw {@code ConfigException} for an invalid one. */
public record EffectiveSettings(ClientSettings source) {
    /** Any other setting could be a credential with a harmless name. */
    private static final Set<String> RECORDED = Set.of(
            "acks",
            "batch.size",
            "linger.ms",
            "buffer.memory",
            "compression.type",
            "enable.idempotence",
            "max.in.flight.requests.per.connection",
            "max.request.size",
            "retries",
            "delivery.timeout.ms",
            "request.timeout.ms",
            "send.buffer.bytes",
            "receive.buffer.bytes",
            "security.protocol",
            "sasl.mechanism",
            "client.rack",
            "partitioner.class",
            "partitioner.ignore.keys",
            "partitioner.adaptive.partitioning.enable",
            "partitioner.availability.timeout.ms",
            "fetch.min.bytes",
            "fetch.max.bytes",
            "fetch.max.wait.ms",
            "max.partition.fetch.bytes",
            "max.poll.records",
            "max.poll.interval.ms",
            "check.crcs",
            "isolation.level",
            "group.protocol",
            "enable.auto.commit");

    public Map<String, String> producer(Workload workload) {
        return !workload.hasProducers()
                ? Map.of()
                : recorded(new ProducerConfig(source.producer(workload, 0)), workload);
    }

    public Map<String, String> consumer(Workload workload, int recordBytes, int partitions) {
        if (workload.consumers().groups() == 0) {
            return Map.of();
        }
        Map<String, Object> settings =
                source.consumer(workload, new ConsumerPlan.Member(0, 0), recordBytes, partitions);
        Map<String, String> recorded = recorded(ClientSettings.parseConsumer(settings), workload);
        if (workload.isShare()) {
            recorded.keySet().removeAll(ShareSettings.NOT_FOR_SHARE_GROUPS);
            recorded.put(
                    ShareSettings.ACKNOWLEDGEMENT_MODE,
                    String.valueOf(settings.getOrDefault(ShareSettings.ACKNOWLEDGEMENT_MODE, "implicit")));
            recorded.put(
                    ShareSettings.ACQUIRE_MODE,
                    String.valueOf(settings.getOrDefault(ShareSettings.ACQUIRE_MODE, "batch_optimized")));
        }
        return recorded;
    }

    private static Map<String, String> recorded(AbstractConfig config, Workload workload) {
        Map<String, String> recorded = new TreeMap<>();
        config.values().forEach((key, value) -> {
            if (value != null && RECORDED.contains(key) && !value.toString().isEmpty()) {
                recorded.put(key, value instanceof Class<?> type ? type.getName() : value.toString());
            }
        });
        recorded.replace("acks", "-1", "all");
        recorded.keySet().removeIf(key -> ReservedConfigs.isPartitionerSetting(key) && !workload.kafkaPartitions());
        recorded.keySet()
                .removeIf(key -> workload.engine() == EngineKind.Batch && !BatchEngineConfigs.isSupported(key));
        if (!recorded.getOrDefault("security.protocol", "")
                .toUpperCase(Locale.ROOT)
                .startsWith("SASL")) {
            recorded.remove("sasl.mechanism");
        }
        return recorded;
    }
}
