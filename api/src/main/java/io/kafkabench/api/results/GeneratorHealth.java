package io.kafkabench.api.results;

import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Describes a worker's own load during the window. Shares run from 0 to 1, and are absent if they are unavailable.
 *
 * @param cpuCores the CPU time divided by the elapsed time
 * @param availableCores the worker's CPU limit, or the machine's cores if it has no limit
 * @param throttledShare the share of scheduler periods in which its cgroup was throttled
 * @param busiestThreadShare the share of time for which its busiest thread ran
 * @param starvedShare the share of time for which its most delayed thread waited for a CPU
 * @param bufferWaitShare the share of time for which its most delayed producer waited for buffer space
 * @param brokerThrottleMs the longest delay that a broker quota imposed on it
 * @param lateStartMs how long after the window opened the worker received the start signal
 * @param producerBusyShare the share of time for which its busiest producer thread ran or waited for a CPU
 * @param consumerBusyShare the same for its consumers' threads
 * @param longestPauseMs the longest time, in the window or the drain, for which the whole process did not run
 */
@RecordBuilder
public record GeneratorHealth(
        double cpuCores,
        double availableCores,
        @Nullable Double throttledShare,
        @Nullable Double busiestThreadShare,
        @Nullable Double starvedShare,
        double gcShare,
        long longestGcMs,
        long peakHeapBytes,
        double bufferWaitShare,
        double brokerThrottleMs,
        long lateStartMs,
        @Nullable Double producerBusyShare,
        @Nullable Double consumerBusyShare,
        @Nullable Long longestPauseMs) {}
