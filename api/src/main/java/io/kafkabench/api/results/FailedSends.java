package io.kafkabench.api.results;

/** Counts the sends that failed for one cause, and keeps the message of the first. */
public record FailedSends(long records, String message) {
    /** Returns the records of both, with this one's message. */
    public FailedSends plus(FailedSends other) {
        return new FailedSends(records + other.records, message);
    }
}
