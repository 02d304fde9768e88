package io.kafkabench.worker.topics;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.worker.runtime.Waiter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Notices on worker 0 that a step's topics were deleted or changed by someone else, which would look like a fault of Kafka's. */
public final class TopicWatch {
    private static final Duration TIMEOUT = Duration.ofSeconds(3);

    /** A broker may not know of a new topic yet, so a change must be seen twice. */
    private static final Duration CONFIRMATION = Duration.ofSeconds(1);

    private final Supplier<Admin> admin;
    private final List<TopicLayout.Topic> topics;
    private final boolean mayGrow;
    private final Map<String, Uuid> ids = new ConcurrentHashMap<>();
    private final List<List<Integer>> replicas;
    private final boolean placed;
    private volatile @Nullable Finding change;

    /**
     * Watches some topics.
     *
     * @param mayGrow false for a pipeline's source, whose new partitions would take records that no consumer reads
     * @param replicas each partition's before the load, with the leader first, or none if they do not matter
     * @param placed true if the run put them there
     */
    public TopicWatch(
            Supplier<Admin> admin, TopicLayout layout, boolean mayGrow, List<List<Integer>> replicas, boolean placed) {
        this.replicas = replicas;
        this.placed = placed;
        this.admin = admin;
        this.topics = layout.topics();
        this.mayGrow = mayGrow;
    }

    /** Describing many partitions is work for a broker, so it is done less often. */
    public Duration interval() {
        return Duration.ofSeconds(5)
                .plusMillis(5
                        * topics.stream()
                                .mapToLong(topic -> topic.starts().size())
                                .sum());
    }

    /** Returns empty if the topics are as they were, or if Kafka does not answer. */
    public Optional<Notice> fault() {
        return look().flatMap(first -> {
            Waiter.UNSTOPPABLE.pause(CONFIRMATION);
            return look();
        });
    }

    /** Describes replicas that a balancer has moved or, failing that, a leader that has moved, which is how a broker's restart shows. */
    public Optional<Finding> change() {
        return Optional.ofNullable(change);
    }

    private void noteReplicas(TopicDescription topic, int first, int count) {
        List<List<Integer>> now = replicas.isEmpty()
                ? List.of()
                : ReplicaPlacement.of(topic.partitions()).replicas();
        for (int i = 0; i < Math.min(count, now.size()); i++) {
            List<Integer> before = replicas.get(first + i);
            if (placed && !Set.copyOf(before).equals(Set.copyOf(now.get(i)))) {
                change = new Finding(
                        Reason.ReplicasMoved,
                        "The replicas of " + topic.name() + "-" + i
                                + " were moved during the step, so it did not measure topic.placement",
                        "Pause the cluster's balancer, or make it leave the run's topics alone");
            } else if (change == null && !before.isEmpty() && now.get(i).indexOf(before.get(0)) != 0) {
                change = new Finding(
                        Reason.ClusterChanged,
                        "Broker " + before.get(0) + " stopped leading " + topic.name() + "-" + i
                                + " during the step, which the run did not cause",
                        "Look at the brokers' logs, and run again");
            }
        }
    }

    private Optional<Notice> look() {
        int first = 0;
        long deadline = Waiter.in(TIMEOUT);
        Map<String, KafkaFuture<TopicDescription>> described = admin.get()
                .describeTopics(
                        topics.stream().map(TopicLayout.Topic::name).toList(),
                        new DescribeTopicsOptions().timeoutMs((int) TIMEOUT.toMillis()))
                .topicNameValues();
        for (TopicLayout.Topic topic : topics) {
            try {
                TopicDescription now = Waiter.UNSTOPPABLE.get(requireNonNull(described.get(topic.name())), deadline);
                // A producer can make a broker create a deleted topic again, with another ID.
                if (now.topicId() != null
                        && !ids.computeIfAbsent(topic.name(), unused -> now.topicId())
                                .equals(now.topicId())) {
                    return deleted(topic);
                }
                noteReplicas(now, first, topic.starts().size());
                first += topic.starts().size();
                if (!mayGrow && now.partitions().size() > topic.starts().size()) {
                    return Optional.of(
                            Notice.of(
                                    Reason.TopicUnsuitable,
                                    "Topic " + topic.name()
                                            + " gained partitions during the run, so the pipeline's records cannot be accounted for. Run again while the topic does not change"));
                }
            } catch (UnknownTopicOrPartitionException e) {
                return deleted(topic);
            } catch (KafkaException e) {
                return Optional.empty();
            }
        }
        return Optional.empty();
    }

    private static Optional<Notice> deleted(TopicLayout.Topic topic) {
        return Optional.of(
                Notice.of(
                        Reason.TopicDeleted,
                        "Topic " + topic.name()
                                + " was deleted during the run. Find out what deleted it, such as a job that removes unknown topics, and run again"));
    }
}
