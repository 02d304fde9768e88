package io.kafkabench.protocol;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.BrokerPodsSpec;
import io.kafkabench.api.spec.MonitoringSpec;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/**
 * Holds the settings that apply to a whole run. They are fixed when the run starts.
 *
 * @param token identifies this run's UDP datagrams, so that its workers ignore those of other runs
 * @param heapBytes the heap that a worker needs for its clients' buffers and its payloads
 * @param directBytes the memory that it needs outside the heap, for socket buffers and the Batch engine's batches
 * @param configMaps the ConfigMaps that hold record files and schemas
 * @param brokerPods the pods that a disruption may touch; absent with the embedded Kafka
 * @param sourceSecrets the Secrets that {@code consumers.source} and {@code records.sample} need in any step
 * @param spareHeapBytes more heap, which a worker can do without, but which makes garbage collection cheap under a heavy load
 * @param flatOut true if all the load is as fast as possible, so that throughput matters and pauses do not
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
        @Nullable ClientConfigs clientConfigs,
        @Nullable MonitoringSpec monitoring,
        @Nullable BrokerPodsSpec brokerPods,
        @Nullable List<String> sourceSecrets,
        @Nullable Long spareHeapBytes,
        @Nullable Boolean flatOut) {
    /** Lists the distinct client settings of all steps, so that worker 0 can validate them before the first step. */
    public record ClientConfigs(List<Map<String, String>> producers, List<Map<String, String>> consumers) {}
    /** Returns how often a worker reports. The interval grows with the number of workers, to spare the API server. */
    public Duration reportInterval() {
        return Duration.ofMillis(Math.max(2000, workers * 60L));
    }

    /** Returns how long a worker may go without reporting before its report is overdue. */
    public Duration reportTimeout() {
        return Duration.ofSeconds(Math.max(45, 3 * reportInterval().toSeconds()));
    }

    /** Returns the extra time that a change to the control document takes to reach many workers. */
    public Duration signalDelay() {
        return Duration.ofMillis(Math.max(0, workers * 15L - 2000));
    }

    /** Returns how long a step may wait for Kafka to delete its topics while the run continues. */
    public Duration deletionTimeout() {
        return Duration.ofSeconds(Math.max(120, Math.min(600, startTimeout.toSeconds())));
    }

    /** Returns the Secrets that a worker must have mounted. */
    public NavigableSet<String> secretNames() {
        NavigableSet<String> names = connection.secretNames();
        names.addAll(requireNonNullElse(sourceSecrets, List.of()));
        Connection.addSecretNames(monitoring == null ? null : monitoring.prometheus(), names);
        return names;
    }
}
