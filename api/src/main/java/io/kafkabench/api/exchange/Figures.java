package io.kafkabench.api.exchange;

/** Holds a type that is part of a stored step result. */
public final class Figures {
    private Figures() {}

    /** Counts the sends that failed for one cause, and keeps the message of the first. */
    public record Failure(long records, String message) {
        /** Returns the records of both, with this one's message. */
        public Failure plus(Failure other) {
            return new Failure(records + other.records, message);
        }
    }
}
