package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Summarizes one finished step. */
public record StepStatus(
        @JsonPropertyDescription("The parameters, in one line.")
        String name,

        @JsonPropertyDescription("The swept values, and the rate of a search or the number of a repeat.")
        Map<String, String> parameters,

        @JsonPropertyDescription("Its outcome.") Phase phase,

        @JsonPropertyDescription("Why the step did not pass or, if it passed, what it did not reach or check.")
        @Nullable
        String message,

        @JsonPropertyDescription("Its main metrics.") Headline results,

        @JsonPropertyDescription("The reasons of its warnings. The full result has their messages.") @Nullable
        List<String> warnings) {}
