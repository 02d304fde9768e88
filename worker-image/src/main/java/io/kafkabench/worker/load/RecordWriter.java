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

    /**
     * Returns for how long records from {@code due} on can be left unwritten without reaching Kafka any later, because they
     * would only wait in their batch. It is 0 if the writer cannot tell.
     */
    default long slack(long due, double spacing) {
        return 0;
    }

    /**
     * Works like {@link #write} for records that were left for their {@link #slack}. Each counts as sent {@code delay} after it
     * was due, as it would have been if its thread had woken for it and been that late.
     */
    default int writeDeferred(long due, double spacing, long count, long delay, long now) {
        return write(due, spacing, count, now);
    }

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
