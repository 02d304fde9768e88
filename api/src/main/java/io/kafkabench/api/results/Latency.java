package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;

/** A latency distribution, to three digits. */
public record Latency(
        @JsonPropertyDescription("The least.") double minMs,
        @JsonPropertyDescription("The mean.") double meanMs,
        @JsonPropertyDescription("The standard deviation.") double stdDevMs,
        @JsonPropertyDescription("The median.") double p50Ms,
        @JsonPropertyDescription("The 75th percentile.") double p75Ms,
        @JsonPropertyDescription("The 90th percentile.") double p90Ms,
        @JsonPropertyDescription("The 95th percentile.") double p95Ms,
        @JsonPropertyDescription("The 99th percentile.") double p99Ms,
        @JsonPropertyDescription("The 99.5th percentile.") double p995Ms,
        @JsonPropertyDescription("The 99.9th percentile.") double p999Ms,
        @JsonPropertyDescription("The 99.99th percentile.") double p9999Ms,
        @JsonPropertyDescription("The greatest.") double maxMs) {}
