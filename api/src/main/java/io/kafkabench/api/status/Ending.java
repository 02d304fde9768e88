package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;

/** Holds the outcome of a run or a step, with its cause. */
public record Ending(
        @JsonPropertyDescription("The outcome.") Phase phase,
        @JsonPropertyDescription("Its cause, in one word.") String reason,
        @JsonPropertyDescription("Its cause, in one line.") String message) {
    public static Ending of(Phase phase, Reason reason, String message) {
        Notice notice = Notice.of(reason, message);
        return new Ending(phase, notice.reason(), notice.message());
    }

    public static Ending error(Notice cause) {
        return new Ending(Phase.Error, cause.reason(), cause.message());
    }
}
