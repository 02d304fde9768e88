package io.kafkabench.api.status;

/** Where a run is, or its outcome. */
public enum Phase {
    Pending,
    Queued,
    Starting,
    Running,
    Passed,
    Failed,
    Inconclusive,
    Error,
    Cancelled;

    public boolean isOutcome() {
        return compareTo(Passed) >= 0;
    }
}
