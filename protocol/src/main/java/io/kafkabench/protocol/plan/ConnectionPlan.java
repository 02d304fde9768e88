package io.kafkabench.protocol.plan;

import java.time.Duration;

/** Describes the connections that a step makes beside its load, over all workers. */
public record ConnectionPlan(int open, int perSecond) {
    public static final ConnectionPlan NONE = new ConnectionPlan(0, 0);

    /** A connection has failed if it has no answer after this long. */
    public static final Duration TIMEOUT = Duration.ofSeconds(10);

    public boolean hasAny() {
        return open > 0 || perSecond > 0;
    }

    /** Returns the most that one worker has open at a time, if the brokers stop answering. */
    public long mostPerWorker(int workers) {
        return (open + TIMEOUT.toSeconds() * perSecond + workers - 1) / workers;
    }
}
