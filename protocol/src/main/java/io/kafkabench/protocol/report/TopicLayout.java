package io.kafkabench.protocol.report;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes one workload's topics. Partitions are numbered across the topics, in list order.
 *
 * @param acks the producers' effective setting, which may come from a client properties file
 * @param largestRecordBytes set if the plan does not give the size: the largest record in the record file or, in a
 *     read-only test, the largest among the first records in the topics
 * @param source the topics of {@code consumers.source}
 * @param schemaId the ID that the registry gave to the run's Avro schema
 * @param zoneCrossings by leader, how many followers in another rack its mean partition has
 */
public record TopicLayout(
        List<Topic> topics,
        @Nullable String acks,
        @Nullable Integer largestRecordBytes,
        @Nullable TopicLayout source,

        @Nullable Integer schemaId,
        Map<Integer, Double> zoneCrossings) {
    /** Per partition, {@code starts} holds the first offset to read, and {@code ends} the log end before the step. */
    public record Topic(
            String name, boolean compacted, @Nullable Integer maxMessageBytes, List<Long> starts, List<Long> ends) {}

    public int partitions() {
        return topics.stream().mapToInt(topic -> topic.starts().size()).sum();
    }

    public List<String> compactedTopics() {
        return Stream.concat(topics.stream(), Stream.ofNullable(source).flatMap(read -> read.topics().stream()))
                .filter(Topic::compacted)
                .map(Topic::name)
                .toList();
    }

    /** Returns true if compaction could explain any missing record. In a pipeline, one compacted topic is enough. */
    public boolean compactionHidesLoss() {
        return compactedTopics().size() >= (source == null ? topics.size() : 1);
    }

    /** Returns the layout for a replay, which reads what was written and not what a pipeline made of it. */
    public TopicLayout withoutSource() {
        return new TopicLayout(topics, acks, largestRecordBytes, null, schemaId, zoneCrossings);
    }

    /** Returns the layout of topics that are only read. */
    public static TopicLayout of(List<Topic> topics) {
        return new TopicLayout(topics, null, null, null, null, Map.of());
    }

    /** Returns the lowest {@code max.message.bytes} of the topics whose settings could be read. */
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
