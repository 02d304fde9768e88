package io.kafkabench.worker.monitoring;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;

/** This process's running totals of CPU time and of pauses for garbage collection, and its heap now. */
record JvmSnapshot(long cpuNanos, long gcMillis, long gcCount, long heapBytes) {

    static JvmSnapshot read() {
        long gcMillis = 0;
        long gcCount = 0;
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            // Concurrent cycles run beside the application, and are no pause.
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
