package io.kafkabench.api.results;

/** How well the workers' clocks agree. */
public record ClockAccuracy(double errorMs) {}
