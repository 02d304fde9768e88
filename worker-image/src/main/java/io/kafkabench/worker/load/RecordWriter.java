package io.kafkabench.worker.load;

/**
 * Sends records for one producer, and counts their outcomes in its {@code ProducerStats}. Only {@link #failPending},
 * {@link #gauges} and {@link #resetThrottleTime} may be called from another thread.
 */
public interface RecordWriter {
    /** Returns once the producer can send to every partition. */
    void connect();

    /**
     * Sends up to {@code count} records, and returns how many it accepted. The first is due at {@code due}, and the
     * rest are {@code spacing} nanoseconds apart. It may block while its buffer is full.
     */
    int write(long due, double spacing, long count, long now);

    /** Waits for up to about this long, and meanwhile does any pending work, such as I/O or a commit. */
    void idle(long nanos);

    /** Returns once every record has been acknowledged or has failed. */
    void flush();

    /** Fails every record that has no response yet, and wakes a thread that is blocked in this writer. */
    void failPending();

    ClientGauges gauges();

    /** Clears the throttle time, so that throttling in the warm-up or the backlog does not count for the window. */
    void resetThrottleTime();

    void close();
}
