package io.kafkabench.worker.topics;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.worker.runtime.Waiter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Notices on worker 0 that a step's topics were deleted or changed by someone else, which would look like a fault of Kafka's. */
public final class TopicWatch {
    private static final Duration TIMEOUT = Duration.ofSeconds(3);

    /** A broker may not know of a new topic yet, so a change must be seen twice. */
    private static final Duration CONFIRMATION = Duration.ofSeconds(1);

    private final Supplier<Admin> admin;
    private final List<TopicLayout.Topic> topics;
    private final boolean mayGrow;
    private final Map<String, Uuid> ids = new ConcurrentHashMap<>();

    /** {@code mayGrow} is false for a pipeline's source, whose new partitions would take records that no consumer reads. */
    public TopicWatch(Supplier<Admin> admin, TopicLayout layout, boolean mayGrow) {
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

    private Optional<Notice> look() {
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
