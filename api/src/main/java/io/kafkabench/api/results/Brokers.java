package io.kafkabench.api.results;

import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Holds, for each metric, the worst broker's value. A value is absent unless it is known for every broker. */
@RecordBuilder
public record Brokers(
        @Nullable Double cpuCores,
        @Nullable Double gcShare,
        @Nullable Double requestHandlerIdle,
        @Nullable Double networkThreadIdle,
        @Nullable Double bytesInPerSecond,
        @Nullable Double bytesOutPerSecond,
        @Nullable Double produceQueueMs,
        @Nullable Double produceLocalMs,
        @Nullable Double produceRemoteMs,
        @Nullable Double underReplicatedPartitions,
        @Nullable Double diskIops,
        @Nullable Double diskBytesPerSecond,
        @Nullable Double diskBusy,
        @Nullable Double ioWait,
        @Nullable Double networkBytesPerSecond,
        @Nullable Double ackP99Ms,
        @Nullable Double leaderShare) {}
