package io.kafkabench.worker.topics;

import static java.util.Objects.requireNonNull;

import io.kafkabench.protocol.report.TopicLayout;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;

/** Numbers a step's partitions across all its topics, in the order of its {@link TopicLayout}. Immutable. */
public final class Partitions {
    private final List<TopicPartition> all = new ArrayList<>();
    private final Map<String, Integer> firstOfTopic = new LinkedHashMap<>();
    private final int[] firsts;

    public Partitions(TopicLayout layout) {
        this(layout.topics());
    }

    public Partitions(List<TopicLayout.Topic> topics) {
        for (TopicLayout.Topic topic : topics) {
            firstOfTopic.put(topic.name(), all.size());
            for (int i = 0; i < topic.starts().size(); i++) {
                all.add(new TopicPartition(topic.name(), i));
            }
        }
        firsts = IntStream.concat(firstOfTopic.values().stream().mapToInt(Integer::intValue), IntStream.of(all.size()))
                .toArray();
    }

    public int count() {
        return all.size();
    }

    public List<TopicPartition> all() {
        return all;
    }

    public Set<String> topics() {
        return firstOfTopic.keySet();
    }

    public TopicPartition get(int number) {
        return all.get(number);
    }

    /** Returns the partition's number, or -1 if it was added to its topic after the step began. */
    public int number(TopicPartition partition) {
        int number = requireNonNull(firstOfTopic.get(partition.topic())) + partition.partition();
        return number < all.size() && all.get(number).equals(partition) ? number : -1;
    }

    /** Returns the number of the partition that a key's hash selects within one of the topics. */
    public int byHash(int topic, int hash) {
        int index = topic % (firsts.length - 1);
        return firsts[index] + hash % (firsts[index + 1] - firsts[index]);
    }
}
