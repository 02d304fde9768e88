package io.kafkabench.api.results;

/** How much the producers were held back. */
public record Backpressure(long pauses, double pausedSeconds) {}
