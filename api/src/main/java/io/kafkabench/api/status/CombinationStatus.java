package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One combination of a sweep, over all its steps. */
public record CombinationStatus(
        @JsonPropertyDescription("Its parameters in one line.")
        String name,

        @JsonPropertyDescription("The swept values.") Map<String, String> parameters,
        @JsonPropertyDescription("Its outcome.") Phase phase,

        @JsonPropertyDescription("The pooled figures of its repeats, or those at its capacity.") @Nullable
        Headline results,

        @JsonPropertyDescription("The answer of its search.") @Nullable
        Capacity capacity,

        @JsonPropertyDescription("How much its repeats differ.") @Nullable
        List<Spread> spread) {}
