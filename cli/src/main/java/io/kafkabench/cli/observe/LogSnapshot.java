package io.kafkabench.cli.observe;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicIdPartition;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;

/** The logs of many partitions at one moment, which is given as a value of {@link System#nanoTime}. */
record LogSnapshot(long nanos, Map<TopicPartition, PartitionGrowth.Log> logs) {
    static LogSnapshot take(ClusterReader cluster, Map<TopicPartition, Node> leaders) {
        // The starts come first. That call finds the leaders and weeds out silent partitions, so the timed one is
        // quick.
        Map<TopicPartition, Long> starts = cluster.offsets(leaders.keySet(), OffsetSpec.earliest());
        long asked = System.nanoTime();
        Map<TopicPartition, Long> ends = cluster.offsets(starts.keySet(), OffsetSpec.latest());
        // A partition that fails holds up the result, but the others were read when they were asked.
        long nanos = ends.size() < starts.size() ? asked : asked + (System.nanoTime() - asked) / 2;
        Map<TopicPartition, Node> answering = new HashMap<>(leaders);
        answering.keySet().retainAll(ends.keySet());
        Map<TopicPartition, Long> bytes = cluster.logBytes(answering);
        Map<TopicPartition, PartitionGrowth.Log> logs = new HashMap<>();
        ends.forEach((partition, end) -> logs.put(
                partition, new PartitionGrowth.Log(starts.getOrDefault(partition, 0L), end, bytes.get(partition))));
        return new LogSnapshot(nanos, logs);
    }

    /** A partition beyond {@code earlierPartitions} was added meanwhile, and so started empty. */
    TopicGrowth since(LogSnapshot earlier, TopicDescription topic, int earlierPartitions) {
        List<PartitionGrowth> partitions = new ArrayList<>();
        for (TopicPartitionInfo each : topic.partitions()) {
            TopicPartition partition = new TopicPartition(topic.name(), each.partition());
            PartitionGrowth.Log before = each.partition() < earlierPartitions
                    ? earlier.logs.get(partition)
                    : new PartitionGrowth.Log(0, 0, 0L);
            PartitionGrowth.Log after = logs.get(partition);
            if (before != null && after != null) {
                partitions.add(new PartitionGrowth(
                        new TopicIdPartition(topic.topicId(), partition), each.leader(), before, after));
            }
        }
        return new TopicGrowth(topic, partitions, (nanos - earlier.nanos) / 1e9);
    }
}
