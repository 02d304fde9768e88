package io.kafkabench.api.status;

/** Lists the phases of a run in progress, followed by its possible outcomes. */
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
