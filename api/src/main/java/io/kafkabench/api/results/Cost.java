package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** Figures per unit of cost. */
public record Cost(
        double recordsPerSecondPerHourlyCost,

        @Nullable Double perGiB,

        @JsonPropertyDescription("As in spec.cost.") @Nullable
        String currency) {}
