package io.kafkabench.cli.observe;

import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicIdPartition;
import org.jspecify.annotations.Nullable;

/** One partition's log at the start and the end of the observation. */
record PartitionGrowth(TopicIdPartition partition, Node leader, Log before, Log after) {
    /** {@code bytes} is null if the user may not describe the brokers' log directories. */
    record Log(long start, long end, @Nullable Long bytes) {}

    /** Counts from the log's end, which neither retention nor compaction moves. */
    long offsets() {
        return Math.max(0, after.end() - before.end());
    }

    /** Returns the first offset that was written during the observation and that retention has not removed. */
    long firstKept() {
        return Math.max(before.end(), after.start());
    }

    long kept() {
        return Math.max(0, after.end() - firstKept());
    }
}
