package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One finished step. */
public record StepStatus(
        @JsonPropertyDescription("Its parameters in one line.")
        String name,

        @JsonPropertyDescription("The swept values, and the rate of a search or the number of a repeat.")
        Map<String, String> parameters,

        @JsonPropertyDescription("Its outcome.") Phase phase,

        @JsonPropertyDescription("Why it did not pass, or what it did not reach or check although it passed.") @Nullable
        String message,

        @JsonPropertyDescription("Its main figures.") Headline results) {}
