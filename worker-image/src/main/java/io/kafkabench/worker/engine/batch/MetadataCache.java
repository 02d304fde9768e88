package io.kafkabench.worker.engine.batch;

import io.kafkabench.worker.connection.ConnectionCheck;
import io.kafkabench.worker.topics.Partitions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.requests.MetadataRequest;
import org.apache.kafka.common.requests.MetadataResponse;
import org.jspecify.annotations.Nullable;

/** Which broker leads each of a step's partitions, kept up to date from whichever broker answers. Not thread-safe. */
final class MetadataCache {
    private final BrokerConnections network;
    private final Partitions partitions;
    private final List<Node> bootstrap;
    private final @Nullable Node[] leaders;
    private final int[] epochs;
    private final Map<String, Uuid> topicIds = new HashMap<>();
    private final Map<Uuid, String> topicNames = new HashMap<>();
    private final long backoffMs;
    private final long maxAgeMs;
    private List<Node> brokers = List.of();
    private @Nullable MetadataResponse answer;
    private boolean asking;
    private long askedAt;
    private long askAt;
    private int turn;

    MetadataCache(BrokerConnections network, AbstractConfig config, Partitions partitions) {
        this.network = network;
        this.partitions = partitions;
        this.leaders = new Node[partitions.count()];
        this.epochs = new int[partitions.count()];
        Arrays.fill(epochs, RecordBatch.NO_PARTITION_LEADER_EPOCH);
        this.backoffMs = config.getLong("retry.backoff.ms");
        this.maxAgeMs = config.getLong("metadata.max.age.ms");
        this.bootstrap = ConnectionCheck.bootstrapNodes(config);
    }

    /** The partition's leader, if one is known and a request can go to it now. */
    @Nullable
    Node ready(int partition) {
        Node leader = leaders[partition];
        if (leader != null && network.ready(leader)) {
            return leader;
        }
        if (leader == null || network.client().connectionFailed(leader)) {
            requestUpdate();
        }
        return null;
    }

    @Nullable
    Node of(int partition) {
        return leaders[partition];
    }

    /** Negative where the cluster is too old to give one that can be trusted. */
    int epoch(int partition) {
        return epochs[partition];
    }

    int brokerCount() {
        return Math.max(1, brokers.size());
    }

    Uuid topicId(String topic) {
        return topicIds.getOrDefault(topic, Uuid.ZERO_UUID);
    }

    /** Responses name a topic or, in later versions, give its ID. */
    int partition(@Nullable String topic, Uuid id, int index) {
        return partitions.number(
                new TopicPartition(topic == null || topic.isEmpty() ? topicNames.get(id) : topic, index));
    }

    /** Has the leaders looked up again soon. */
    void requestUpdate() {
        askAt = Math.min(askAt, askedAt + backoffMs);
    }

    /** Any broker that a request can go to now. */
    @Nullable
    Node any() {
        for (Node broker : brokers) {
            if (network.client().isReady(broker, BrokerConnections.millis())) {
                return broker;
            }
        }
        Node next =
                turn < brokers.size() ? brokers.get(turn) : bootstrap.get((turn - brokers.size()) % bootstrap.size());
        if (network.ready(next)) {
            return next;
        }
        turn = network.client().connectionFailed(next) ? (turn + 1) % (brokers.size() + bootstrap.size()) : turn;
        return null;
    }

    /** Call between polls. */
    void refresh() {
        if (answer != null) {
            update(answer);
        }
        answer = null;
        Node broker = asking || BrokerConnections.millis() < askAt ? null : any();
        if (broker != null) {
            asking = true;
            askedAt = BrokerConnections.millis();
            askAt = askedAt + maxAgeMs;
            network.send(
                    broker, new MetadataRequest.Builder(List.copyOf(partitions.topics()), false), true, response -> {
                        asking = false;
                        answer = (MetadataResponse) response.responseBody();
                        if (answer == null) {
                            requestUpdate();
                        }
                    });
        }
    }

    private void update(MetadataResponse metadata) {
        brokers = metadata.brokers().isEmpty() ? brokers : List.copyOf(metadata.brokers());
        for (MetadataResponse.TopicMetadata topic : metadata.topicMetadata()) {
            if (topic.error() == Errors.TOPIC_AUTHORIZATION_FAILED) {
                throw new TopicAuthorizationException(Set.of(topic.topic()));
            }
            if (topic.error() == Errors.NONE) {
                topicIds.put(topic.topic(), topic.topicId());
                topicNames.put(topic.topicId(), topic.topic());
            }
            for (MetadataResponse.PartitionMetadata partition : topic.partitionMetadata()) {
                int number = partitions.number(partition.topicPartition);
                int epoch = metadata.hasReliableLeaderEpochs() ? partition.leaderEpoch.orElse(-1) : -1;
                // A broker that is behind the others may still name an earlier leader.
                if (number >= 0 && epoch >= 0 && epoch < epochs[number]) {
                    requestUpdate();
                } else if (number >= 0) {
                    epochs[number] = epoch;
                    leaders[number] =
                            partition.leaderId.map(metadata.brokersById()::get).orElse(null);
                }
            }
        }
    }
}
