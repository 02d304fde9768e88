package io.kafkabench.worker.monitoring;

import io.kafkabench.worker.runtime.Threads;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Measures when the worker's process did not run: it was suspended, throttled, collecting garbage or left without a CPU.
 * One thread sleeps for a fixed time, and notes how late it wakes. That does not depend on Kafka.
 */
public final class PauseMeter implements AutoCloseable {
    static final long INTERVAL_NANOS = 10_000_000;

    private volatile boolean closed;

    public PauseMeter(List<Pauses> workloads) {
        Threads.start("pause-meter", () -> {
            long woke = System.nanoTime();
            while (!closed) {
                long planned = woke + INTERVAL_NANOS;
                LockSupport.parkNanos(planned - System.nanoTime());
                woke = System.nanoTime();
                for (Pauses each : workloads) {
                    each.wokeLate(Math.max(0, woke - planned));
                }
            }
        });
    }

    @Override
    public void close() {
        closed = true;
    }
}
