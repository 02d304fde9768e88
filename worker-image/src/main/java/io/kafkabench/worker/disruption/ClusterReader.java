package io.kafkabench.worker.disruption;

import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.connection.ErrorClassifier;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeConfigsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.QuorumInfo;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;
import org.jspecify.annotations.Nullable;

/** Asks Kafka about its replicas. It has its own admin client, which gives up quickly on a broker that is gone. */
public final class ClusterReader implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final Duration POLL_TIMEOUT = Duration.ofSeconds(2);
    private static final Duration MAX_VOTER_LAG = Duration.ofSeconds(5);

    private final Admin admin;
    private final Waiter waiter;

    public ClusterReader(Map<String, Object> adminSettings, Waiter waiter) {
        Map<String, Object> settings = new HashMap<>(adminSettings);
        settings.putAll(Map.of(
                "request.timeout.ms",
                5000,
                "default.api.timeout.ms",
                (int) TIMEOUT.toMillis(),
                "reconnect.backoff.max.ms",
                250,
                "socket.connection.setup.timeout.ms",
                2000,
                "socket.connection.setup.timeout.max.ms",
                2000));
        this.admin = Admin.create(settings);
        this.waiter = waiter;
    }

    /** Throws {@link WorkerException} if the user may not see the whole cluster, and {@link RefusedException} if Kafka does not answer. */
    public ClusterState read() {
        try {
            requireSeesEveryTopic();
            Set<String> topics = get(
                    admin.listTopics(new ListTopicsOptions().listInternal(true)).names());
            Map<ConfigResource, Config> configs = get(admin.describeConfigs(
                            topics.stream().map(ClusterReader::resource).toList())
                    .all());
            Map<Integer, Boolean> voters = voters();
            List<Node> brokers = List.copyOf(get(admin.describeCluster().nodes()));
            return new ClusterState(
                    brokers,
                    partitions(
                            get(admin.describeTopics(topics).allTopicNames()).values(),
                            (topic, replicas) -> minInSync(topic, replicas, configs.get(resource(topic)))),
                    voters);
        } catch (AuthorizationException e) {
            throw new WorkerException(
                    Reason.NotAuthorized,
                    "A disruption must first check every partition of the cluster, and this Kafka user may not see them all. "
                            + "Grant it Describe and DescribeConfigs on the topic *, and Describe on the cluster");
        } catch (KafkaException e) {
            throw RefusedException.temporary(
                    "the cluster's replicas could not be checked: " + ErrorClassifier.message(e));
        }
    }

    /**
     * Returns true if the broker answers, and all replicas of these topics are in sync. The first matters because a
     * killed broker is still listed as in sync until its session expires, and its successor answers only after that.
     */
    public boolean inSync(int broker, Set<String> topics) {
        int timeoutMs = (int) POLL_TIMEOUT.toMillis();
        try {
            try {
                get(admin.describeConfigs(
                                List.of(new ConfigResource(ConfigResource.Type.BROKER, Integer.toString(broker))),
                                new DescribeConfigsOptions().timeoutMs(timeoutMs))
                        .all());
            } catch (AuthorizationException e) {
                // A refusal is an answer too.
            }
            return partitions(
                            get(admin.describeTopics(topics, new DescribeTopicsOptions().timeoutMs(timeoutMs))
                                            .allTopicNames())
                                    .values(),
                            (topic, replicas) -> 1)
                    .stream()
                    .noneMatch(ClusterState.Partition::underReplicated);
        } catch (KafkaException e) {
            return false;
        }
    }

    /** Kafka leaves forbidden topics out of its list. It admits that a made-up name is unknown only to a user who may see every name. */
    private void requireSeesEveryTopic() {
        try {
            get(admin.describeTopics(List.of(UUID.randomUUID().toString())).allTopicNames());
        } catch (UnknownTopicOrPartitionException e) {
            // This is the answer that shows the right.
        }
    }

    private Map<Integer, Boolean> voters() {
        try {
            List<QuorumInfo.ReplicaState> voters =
                    get(admin.describeMetadataQuorum().quorumInfo()).voters();
            long newest = voters.stream()
                    .mapToLong(voter -> voter.lastCaughtUpTimestamp().orElse(0))
                    .max()
                    .orElse(0);
            return voters.stream()
                    .collect(Collectors.toMap(
                            QuorumInfo.ReplicaState::replicaId,
                            voter -> newest - voter.lastCaughtUpTimestamp().orElse(0) <= MAX_VOTER_LAG.toMillis(),
                            Boolean::logicalAnd));
        } catch (UnsupportedVersionException e) {
            return Map.of();
        }
    }

    /** A server that replicates by Raft, such as Redpanda, has no such setting, and needs a majority of the replicas. */
    static int minInSync(String topic, int replicas, @Nullable Config config) {
        ConfigEntry entry = config == null ? null : config.get("min.insync.replicas");
        if (entry == null && config != null && !config.entries().isEmpty()) {
            return replicas / 2 + 1;
        }
        if (entry == null || !String.valueOf(entry.value()).matches("\\d{1,9}")) {
            throw RefusedException.permanent("the min.insync.replicas of topic " + topic + " is not known");
        }
        return Integer.parseInt(entry.value());
    }

    private static List<ClusterState.Partition> partitions(
            Collection<TopicDescription> topics, ToIntBiFunction<String, Integer> minInSync) {
        return topics.stream()
                .flatMap(topic -> topic.partitions().stream()
                        .map(partition -> new ClusterState.Partition(
                                new TopicPartition(topic.name(), partition.partition()),
                                partition.leader() == null || partition.leader().id() < 0
                                        ? null
                                        : partition.leader().id(),
                                partition.replicas().stream().map(Node::id).toList(),
                                partition.isr().stream().map(Node::id).toList(),
                                minInSync.applyAsInt(
                                        topic.name(), partition.replicas().size()))))
                .toList();
    }

    private static ConfigResource resource(String topic) {
        return new ConfigResource(ConfigResource.Type.TOPIC, topic);
    }

    private <T> T get(Future<T> answer) {
        return waiter.get(answer, Waiter.in(TIMEOUT));
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
