package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;

/** Describes how one metric varies between repeats. */
public record Spread(
        @JsonPropertyDescription("The metric's path.") String metric,

        @JsonPropertyDescription("How many repeats measured it.")
        int repeats,

        @JsonPropertyDescription("The mean over repeats.") double mean,

        @JsonPropertyDescription("The sample standard deviation.")
        double stdDev,

        @JsonPropertyDescription("The lowest value.") double min,
        @JsonPropertyDescription("The highest value.") double max) {}
