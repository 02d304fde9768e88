package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** Figures per unit of cost. */
public record Cost(
        @JsonPropertyDescription(
                "Records a second for each unit of hourly cost: written, or read where nothing is written.")
        double recordsPerSecondPerHourlyCost,

        @JsonPropertyDescription("The cost of writing one GiB of values at the measured rate.") @Nullable
        Double perGiB,

        @JsonPropertyDescription("As in spec.cost.") @Nullable
        String currency) {}
