package io.kafkabench.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What worker 0 has made or found. Partitions are numbered across topics, in this order.
 *
 * @param peerAddress where worker 0 listens for the other workers, as host:port
 * @param acks the producers' effective setting, which a client file may decide
 * @param largestRecordBytes where the plan does not say: the largest in the record file or, in a read-only test, among the first in the topics
 */
public record TopicLayout(
        @JsonProperty("linkAddress") @Nullable String peerAddress,
        List<Topic> topics,
        @Nullable String acks,
        @Nullable Integer largestRecordBytes) {
    /** {@code starts} and {@code ends} hold, for each partition, where reading begins and where the log ended before the step. */
    public record Topic(
            String name, boolean compacted, @Nullable Integer maxMessageBytes, List<Long> starts, List<Long> ends) {}

    public int partitions() {
        return topics.stream().mapToInt(topic -> topic.starts().size()).sum();
    }

    public List<String> compactedTopics() {
        return topics.stream().filter(Topic::compacted).map(Topic::name).toList();
    }

    /** The size of the largest batch that every topic takes, as far as their settings could be read. */
    public int maxMessageBytes() {
        return topics.stream()
                .map(Topic::maxMessageBytes)
                .filter(Objects::nonNull)
                .min(Integer::compare)
                .orElse(Integer.MAX_VALUE);
    }

    public List<Long> starts() {
        return topics.stream().flatMap(topic -> topic.starts().stream()).toList();
    }

    public List<Long> ends() {
        return topics.stream().flatMap(topic -> topic.ends().stream()).toList();
    }
}
