package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;

/** How well the workers' clocks agree. */
public record ClockAccuracy(
        @JsonPropertyDescription("The most by which any end-to-end latency can be wrong because of the clocks.")
        double errorMs) {}
