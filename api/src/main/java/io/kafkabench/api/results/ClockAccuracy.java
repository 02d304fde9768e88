package io.kafkabench.api.results;

/** Holds the largest error that the workers' clocks can have added to an end-to-end latency. */
public record ClockAccuracy(double errorMs) {}
