package io.kafkabench.api.exchange;

import org.jspecify.annotations.Nullable;

/**
 * What a worker saw of itself during the window. Shares run from 0 to 1, and are absent where the system does not tell.
 *
 * @param cpuCores CPU time over wall time
 * @param availableCores its CPU limit, or else the machine's cores
 * @param throttledShare of the scheduler's periods, those in which its cgroup was held back
 * @param busiestThreadShare the time that its busiest thread ran
 * @param starvedShare the time that its most delayed thread was ready to run and had no CPU
 * @param bufferWaitShare the time that its most delayed producer waited for buffer space
 * @param brokerThrottleMs the longest delay that a broker's quota imposed on it
 * @param lateStartMs how long after the window opened it learnt of the start
 */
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
        long lateStartMs) {}
