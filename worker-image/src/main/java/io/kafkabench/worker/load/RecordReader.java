package io.kafkabench.worker.load;

import java.time.Duration;

/** One consumer. One thread calls every method but {@link #gauges} and {@link #resetThrottleTime}. What it reads goes to its {@link RecordHandler}. */
public interface RecordReader {
    /** Reads for about that long at most. While the intake is shut it only keeps its membership. */
    void poll(Duration timeout);

    /** True once it has been given its partitions, or none. */
    boolean joined();

    /** The numbers of the partitions that it has now. */
    int[] assigned();

    /** Moves the intake's positions past offsets that held nothing for it, such as commit markers. */
    void syncPositions();

    /** How often it has had to give up partitions since the step started. */
    long rebalances();

    ClientGauges gauges();

    /** Forgets the throttling so far. */
    void resetThrottleTime();

    void close();
}
