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

/** Tracks the leader of each of a step's partitions, with metadata from any broker that responds. Not thread-safe. */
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
    private @Nullable MetadataResponse lastResponse;
    private boolean inFlight;
    private long requestedAt;
    private long nextRequestAt;
    private int nextNode;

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

    /** Returns the partition's leader if it is known and can take a request now, and otherwise null. */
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

    /** Returns the leader epoch, which is negative if the cluster is too old to report a reliable one. */
    int epoch(int partition) {
        return epochs[partition];
    }

    int brokerCount() {
        return Math.max(1, brokers.size());
    }

    Uuid topicId(String topic) {
        return topicIds.getOrDefault(topic, Uuid.ZERO_UUID);
    }

    /** Returns the step's number for a partition. Responses give the topic's name or, in later versions, its ID. */
    int partition(@Nullable String topic, Uuid id, int index) {
        return partitions.number(
                new TopicPartition(topic == null || topic.isEmpty() ? topicNames.get(id) : topic, index));
    }

    /** Makes {@link #refresh} request new metadata as soon as {@code retry.backoff.ms} allows. */
    void requestUpdate() {
        nextRequestAt = Math.min(nextRequestAt, requestedAt + backoffMs);
    }

    /** Returns any broker that can take a request now, or null. */
    @Nullable
    Node any() {
        for (Node broker : brokers) {
            if (network.client().isReady(broker, BrokerConnections.millis())) {
                return broker;
            }
        }
        Node next = nextNode < brokers.size()
                ? brokers.get(nextNode)
                : bootstrap.get((nextNode - brokers.size()) % bootstrap.size());
        if (network.ready(next)) {
            return next;
        }
        nextNode = network.client().connectionFailed(next)
                ? (nextNode + 1) % (brokers.size() + bootstrap.size())
                : nextNode;
        return null;
    }

    /** Applies the last metadata response, and sends a new request if one is due. Call it between polls. */
    void refresh() {
        if (lastResponse != null) {
            update(lastResponse);
        }
        lastResponse = null;
        Node broker = inFlight || BrokerConnections.millis() < nextRequestAt ? null : any();
        if (broker != null) {
            inFlight = true;
            requestedAt = BrokerConnections.millis();
            nextRequestAt = requestedAt + maxAgeMs;
            network.send(
                    broker, new MetadataRequest.Builder(List.copyOf(partitions.topics()), false), true, response -> {
                        inFlight = false;
                        lastResponse = (MetadataResponse) response.responseBody();
                        if (lastResponse == null) {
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
                // A broker with stale metadata may still name an earlier leader.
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
