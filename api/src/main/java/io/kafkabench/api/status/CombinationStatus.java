package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Summarizes all steps of one combination of a sweep. */
public record CombinationStatus(
        @JsonPropertyDescription("The variant and the parameters, in one line.")
        String name,

        @JsonPropertyDescription("The swept values.") Map<String, String> parameters,
        @JsonPropertyDescription("Its outcome.") Phase phase,

        @JsonPropertyDescription("The merged metrics of its repeats, or the metrics at its capacity.") @Nullable
        Headline results,

        @JsonPropertyDescription("The result of its capacity search.") @Nullable
        Capacity capacity,

        @JsonPropertyDescription("How much its repeats differ.") @Nullable
        List<Spread> spread,

        @JsonPropertyDescription("What limited its load.") @Nullable
        BottleneckKind bottleneck,

        @JsonPropertyDescription("Its variant.") @Nullable String variant,

        @JsonPropertyDescription("How it differs from the first candidate, or from the variant that a threshold names.")
        @Nullable
        List<Change> changes) {}
