package io.kafkabench.api.results;

/** Holds how often, and for how long, consumer lag paused the producers. */
public record Backpressure(long pauses, double pausedSeconds) {}
