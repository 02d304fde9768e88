package io.kafkabench.worker.monitoring;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;

/** Holds this process's total CPU time and GC pauses so far, and its current heap use. */
record JvmSnapshot(long cpuNanos, long gcMillis, long gcCount, long heapBytes) {

    static JvmSnapshot read() {
        long gcMillis = 0;
        long gcCount = 0;
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            // Concurrent cycles run alongside the application, so they are not pauses.
            if (!collector.getName().endsWith("Cycles")) {
                gcMillis += collector.getCollectionTime();
                gcCount += collector.getCollectionCount();
            }
        }
        long cpu =
                ManagementFactory.getOperatingSystemMXBean() instanceof com.sun.management.OperatingSystemMXBean system
                        ? system.getProcessCpuTime()
                        : 0;
        return new JvmSnapshot(
                cpu,
                gcMillis,
                gcCount,
                Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
    }
}
