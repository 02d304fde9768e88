package io.kafkabench.worker.topics;

import static java.util.Objects.requireNonNull;

import io.kafkabench.protocol.TopicLayout;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;

/** A step's partitions, numbered across its topics as its {@link TopicLayout} orders them. Immutable. */
public final class Partitions {
    private final List<TopicPartition> all = new ArrayList<>();
    private final Map<String, Integer> firstOfTopic = new LinkedHashMap<>();
    private final int[] firsts;

    public Partitions(TopicLayout layout) {
        for (TopicLayout.Topic topic : layout.topics()) {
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

    /** -1 for a partition that was added to its topic after the step began. */
    public int number(TopicPartition partition) {
        int number = requireNonNull(firstOfTopic.get(partition.topic())) + partition.partition();
        return number < all.size() && all.get(number).equals(partition) ? number : -1;
    }

    /** The partition that a hash falls on, within one of the topics. */
    public int byHash(int topic, int hash) {
        int index = topic % (firsts.length - 1);
        return firsts[index] + hash % (firsts[index + 1] - firsts[index]);
    }
}
