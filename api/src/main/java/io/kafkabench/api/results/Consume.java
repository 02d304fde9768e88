package io.kafkabench.api.results;

/** Holds what the consumers read. */
public record Consume(long records, long bytes, double recordsPerSecond, double bytesPerSecond, double joinSeconds) {}
