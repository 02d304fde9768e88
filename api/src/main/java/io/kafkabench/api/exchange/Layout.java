package io.kafkabench.api.exchange;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What worker 0 has made or found. Partitions are numbered across topics, in this order.
 *
 * @param linkAddress where worker 0 listens for the other workers, as host:port
 */
public record Layout(@Nullable String linkAddress, List<Topic> topics) {
    /** {@code starts} and {@code ends} hold, for each partition, where reading begins and where the log ended before the step. */
    public record Topic(String name, boolean compacted, List<Long> starts, List<Long> ends) {}

    public int partitions() {
        return topics.stream().mapToInt(topic -> topic.starts().size()).sum();
    }

    public boolean anyCompacted() {
        return topics.stream().anyMatch(Topic::compacted);
    }

    public List<Long> starts() {
        return topics.stream().flatMap(topic -> topic.starts().stream()).toList();
    }

    public List<Long> ends() {
        return topics.stream().flatMap(topic -> topic.ends().stream()).toList();
    }
}
