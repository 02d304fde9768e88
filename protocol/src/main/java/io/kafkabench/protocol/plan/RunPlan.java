package io.kafkabench.protocol.plan;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/**
 * Holds the settings that apply to a whole run. They are fixed when the run starts.
 *
 * @param token identifies this run's UDP datagrams, so that its workers ignore those of other runs
 * @param secrets the Secrets that a worker must have mounted
 * @param configMaps the ConfigMaps that hold record files and schemas
 * @param serviceAccount the workers' account, if the spec names one
 */
public record RunPlan(
        String runId,
        long token,
        int workers,
        Duration startTimeout,
        List<Target> targets,
        Memory memory,
        NavigableSet<String> secrets,
        NavigableSet<String> configMaps,
        ClientConfigs clientConfigs,
        String serviceAccount) {
    /** After the outcome, a run's topics and groups must be deleted within this time. */
    public static final Duration CLEAN_UP_DEADLINE = Duration.ofMinutes(2);

    /**
     * Holds what a worker needs in the run's most demanding step.
     *
     * @param heapBytes for its clients' buffers and its payloads
     * @param directBytes outside the heap, for socket buffers and the Batch engine's batches
     * @param spareHeapBytes more heap, which it can do without, but which makes garbage collection cheap under a heavy load
     * @param flatOut true if all the load is as fast as possible, so that throughput matters and pauses do not
     */
    public record Memory(long heapBytes, long directBytes, long spareHeapBytes, boolean flatOut) {
        public Memory max(Memory other) {
            return new Memory(
                    Math.max(heapBytes, other.heapBytes),
                    Math.max(directBytes, other.directBytes),
                    Math.max(spareHeapBytes, other.spareHeapBytes),
                    flatOut && other.flatOut);
        }
    }
    /** Lists the distinct client settings of all steps, so that worker 0 can validate them before the first step. */
    public record ClientConfigs(List<Map<String, String>> producers, List<Map<String, String>> consumers) {}
    /** Returns the cluster of the named variant, or the run's only one. */
    public Target target(@Nullable String variant) {
        return targets.stream()
                .filter(each -> variant == null || each.variant().equals(variant))
                .findFirst()
                .orElseThrow();
    }

    /** Returns how often a worker reports. The interval grows with the number of workers, to spare the API server. */
    public Duration reportInterval() {
        return Duration.ofMillis(Math.max(2000, workers * 60L));
    }

    /** Returns how often a worker reports once a step has run for this long. A long step needs no news every other second. */
    public Duration reportInterval(Duration inStep) {
        return inStep.toMinutes() < 1
                ? reportInterval()
                : Collections.max(List.of(reportInterval(), Duration.ofSeconds(5)));
    }

    /** Returns the least time between a worker's reports outside the load. All change stage together, so this keeps them to 125 requests a second. */
    public Duration stageInterval() {
        return Duration.ofMillis(Math.max(0, workers * 9L - 1000));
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
}
