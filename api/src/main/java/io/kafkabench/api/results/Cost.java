package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** Holds the metrics that relate throughput to the cluster's price. */
public record Cost(
        double recordsPerSecondPerHourlyCost,

        @Nullable Double perGiB,

        @JsonPropertyDescription("The currency given in spec.cost.") @Nullable
        String currency) {}
