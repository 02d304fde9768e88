package io.kafkabench.protocol.plan;

/** Holds the bound on pacing that producers keep and that verdicts allow for. */
public final class Pacing {
    /** A producer delays a record by at most this, which leaves room for the timer's own lateness within one millisecond. */
    public static final long MAX_DELAY_NANOS = 700_000;

    private Pacing() {}
}
