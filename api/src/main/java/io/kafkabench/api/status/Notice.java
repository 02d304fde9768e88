package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;

/** A reason with its explanation: a warning, an obstacle or a fault. */
public record Notice(
        @JsonPropertyDescription("The kind, in one word.") String reason,

        @JsonPropertyDescription("What was seen, its likely cause and what to change.")
        String message) {
    private static final int MAX_LENGTH = 900;

    /** Messages quote brokers and users, so they are cut to fit an Event and lose their control characters. */
    public static Notice of(Reason reason, String message) {
        String line = message.replaceAll("[\\p{Cc}\\s]+", " ").strip();
        return new Notice(reason.name(), line.length() <= MAX_LENGTH ? line : line.substring(0, MAX_LENGTH) + "...");
    }
}
