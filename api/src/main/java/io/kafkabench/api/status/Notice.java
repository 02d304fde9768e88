package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;

/** Holds a reason and its message. It describes a warning, a failure, or what a run is waiting for. */
public record Notice(
        @JsonPropertyDescription("The kind of warning, in one word.")
        String reason,

        @JsonPropertyDescription("What was seen, its likely cause and what to change.")
        String message) {
    private static final int MAX_LENGTH = 900;

    /** Messages can quote brokers and users, so this removes control characters and shortens them to fit an Event. */
    public static Notice of(Reason reason, String message) {
        String line = message.replaceAll("[\\p{Cc}\\s]+", " ").strip();
        return new Notice(reason.name(), line.length() <= MAX_LENGTH ? line : line.substring(0, MAX_LENGTH) + "...");
    }

    public boolean is(Reason which) {
        return which.name().equals(reason);
    }
}
