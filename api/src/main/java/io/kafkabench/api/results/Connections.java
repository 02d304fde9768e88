package io.kafkabench.api.results;

/** Holds what became of the connections that were made beside the load. */
public record Connections(long open, double perSecond, long failed) {}
