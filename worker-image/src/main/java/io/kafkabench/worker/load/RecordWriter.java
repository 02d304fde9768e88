package io.kafkabench.worker.load;

/** One producer. One thread calls every method but {@link #failPending}, {@link #gauges} and {@link #resetThrottleTime}. Each record's fate goes to its {@link ProducerStats}. */
public interface RecordWriter {
    /** Returns once it could send to every partition. */
    void connect();

    /**
     * Takes up to {@code count} records, the first due at {@code due} and the rest {@code spacing} apart, and returns
     * how many it took. It may block while it has no room.
     */
    int write(long due, double spacing, long count, long now);

    /** Waits for about that long, and does meanwhile whatever it must. */
    void idle(long nanos);

    /** Returns once every record has had its answer, or has been abandoned. */
    void flush();

    /** Gives up on every record that is still unanswered, and frees a thread that is blocked in here. */
    void failPending();

    ClientGauges gauges();

    /** Forgets the throttling so far, so that a throttled warm-up or backlog is not charged to the window. */
    void resetThrottleTime();

    void close();
}
