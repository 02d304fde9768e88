package io.kafkabench.api.results;

/** Summarizes a latency distribution, to three significant digits. */
public record Latency(
        double minMs,
        double meanMs,
        double stdDevMs,
        double p50Ms,
        double p75Ms,
        double p90Ms,
        double p95Ms,
        double p99Ms,
        double p995Ms,
        double p999Ms,
        double p9999Ms,
        double maxMs) {}
