package io.kafkabench.protocol;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/**
 * What holds for a whole run, frozen when it starts.
 *
 * @param token keeps the datagrams of other runs off this run's worker link
 * @param heapBytes the heap that a worker needs for its clients' buffers and its payloads
 * @param directBytes the memory that it needs outside the heap, for socket buffers and the Batch engine's batches
 * @param configMaps those that hold files of records
 */
public record RunPlan(
        String runId,
        long token,
        int workers,
        Duration startTimeout,
        long heapBytes,
        @Nullable Long directBytes,
        NavigableSet<String> configMaps,
        Connection connection,
        @Nullable ClientConfigs clientConfigs) {
    /** Lists the different client settings of the run's steps, so that worker 0 can have Kafka check them before the first. */
    public record ClientConfigs(List<Map<String, String>> producers, List<Map<String, String>> consumers) {}
    /** Workers report less often in a large fleet, to spare the API server. */
    public Duration reportInterval() {
        return Duration.ofMillis(Math.max(2000, workers * 15L));
    }

    /** How long a step may wait for Kafka to delete its topics, while the run goes on. */
    public Duration deletionTimeout() {
        return Duration.ofSeconds(Math.max(120, Math.min(600, startTimeout.toSeconds())));
    }
}
