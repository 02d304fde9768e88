package io.kafkabench.api.results;

/** Holds the bytes that went from one zone to another. */
public record CrossZone(double produceBytesPerSecond, double replicationBytesPerSecond, double consumeBytesPerSecond) {}
