package io.kafkabench.worker.load;

import java.time.Duration;

/** Reads records for one consumer. Only {@link #gauges} and {@link #resetThrottleTime} are thread-safe. */
public interface RecordReader {
    /** Reads for up to about this long. While its {@link RecordHandler} is closed, it only stays in its group. */
    void poll(Duration timeout);

    /** Returns true once the consumer has its assignment, even an empty one. */
    boolean joined();

    /** Returns the numbers of the partitions that are assigned to the consumer now. */
    int[] assigned();

    /** Advances the recorded positions past offsets that hold no records, such as transaction markers. */
    void syncPositions();

    /** Returns how often the consumer has had to give up partitions since the step started. */
    long rebalances();

    /** Returns the generation of its consumer group, which rises with each rebalance, or 0 if it has none. */
    default int generation() {
        return 0;
    }

    /** Leaves as an application does that is stopped: it commits, and a static member keeps its place. */
    default void shutDown() {
        close();
    }

    /** Vanishes as a killed process does, with no commit and no word to its group. */
    default void kill() {
        close();
    }

    ClientGauges gauges();

    /** Clears the throttle time seen so far. */
    void resetThrottleTime();

    void close();
}
