package io.kafkabench.cli.observe;

import static java.util.stream.Collectors.toMap;

import io.kafkabench.worker.runtime.Waiter;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.admin.TopicListing;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthenticationException;

/** Asks about many topics at once, and changes nothing. What Kafka refuses or does not answer is absent from a result. */
record ClusterReader(Admin admin) {
    static final Duration TIMEOUT = Duration.ofSeconds(30);

    /** These settings change what a write costs. */
    private static final Set<String> SETTINGS = Set.of(
            "cleanup.policy",
            "compression.type",
            "compression.gzip.level",
            "compression.lz4.level",
            "compression.zstd.level",
            "delete.retention.ms",
            "flush.messages",
            "flush.ms",
            "index.interval.bytes",
            "local.retention.bytes",
            "local.retention.ms",
            "max.compaction.lag.ms",
            "max.message.bytes",
            "message.timestamp.type",
            "min.cleanable.dirty.ratio",
            "min.compaction.lag.ms",
            "min.insync.replicas",
            "preallocate",
            "remote.storage.enable",
            "retention.bytes",
            "retention.ms",
            "segment.bytes",
            "segment.ms");

    /** Returns the topics that the user may describe, without Kafka's internal ones. Throws if Kafka does not answer. */
    Map<String, Uuid> topicIds() {
        return Waiter.UNSTOPPABLE.get(admin.listTopics().listings(), Waiter.in(TIMEOUT)).stream()
                .collect(toMap(TopicListing::name, TopicListing::topicId));
    }

    Collection<TopicDescription> describe(Collection<String> topics) {
        return answered(admin.describeTopics(topics).topicNameValues()).values();
    }

    Map<TopicPartition, Long> offsets(Collection<TopicPartition> partitions, OffsetSpec which) {
        ListOffsetsResult result = admin.listOffsets(partitions.stream().collect(toMap(each -> each, each -> which)));
        return answered(partitions.stream().collect(toMap(Function.identity(), result::partitionResult)))
                .entrySet()
                .stream()
                .collect(toMap(Map.Entry::getKey, entry -> entry.getValue().offset()));
    }

    /** Returns the size of each partition's log on the given broker. */
    Map<TopicPartition, Long> logBytes(Map<TopicPartition, Node> leaders) {
        List<Integer> brokers =
                leaders.values().stream().map(Node::id).distinct().toList();
        Map<TopicPartition, Long> sizes = new HashMap<>();
        answered(admin.describeLogDirs(brokers).descriptions())
                .forEach((broker, folders) -> folders.values()
                        .forEach(folder -> folder.replicaInfos().forEach((partition, replica) -> {
                            Node leader = leaders.get(partition);
                            if (leader != null && leader.id() == broker && !replica.isFuture()) {
                                sizes.put(partition, replica.size());
                            }
                        })));
        return sizes;
    }

    /** Returns each topic's settings that matter and are not Kafka's defaults, whether the topic or the broker sets them. */
    Map<String, Map<String, String>> settings(Collection<String> topics) {
        List<ConfigResource> resources = topics.stream()
                .map(topic -> new ConfigResource(ConfigResource.Type.TOPIC, topic))
                .toList();
        Map<String, Map<String, String>> settings = new HashMap<>();
        answered(admin.describeConfigs(resources).values()).forEach((topic, config) -> {
            Map<String, String> own = new TreeMap<>();
            for (ConfigEntry entry : config.entries()) {
                // A service may refuse to set on a topic what its brokers set for all topics.
                boolean settable =
                        (entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG && !entry.isReadOnly())
                                || (entry.name().equals("cleanup.policy") && !entry.isDefault());
                if ((SETTINGS.contains(entry.name()) || entry.name().equals(TopicGrowth.TIERED))
                        && settable
                        && entry.value() != null) {
                    own.put(entry.name(), entry.value());
                }
            }
            settings.put(topic.name(), own);
        });
        return settings;
    }

    /** Waits for the calls under one deadline, and returns the results of those that succeeded. */
    static <K, V> Map<K, V> answered(Map<K, ? extends Future<V>> calls) {
        long deadline = Waiter.in(TIMEOUT);
        Map<K, V> results = new HashMap<>();
        calls.forEach((key, call) -> {
            try {
                results.put(key, Waiter.UNSTOPPABLE.get(call, deadline));
            } catch (KafkaException e) {
                if (e instanceof AuthenticationException) {
                    throw e;
                }
            }
        });
        return results;
    }
}
