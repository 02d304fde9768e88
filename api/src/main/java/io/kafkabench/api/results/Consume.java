package io.kafkabench.api.results;

import org.jspecify.annotations.Nullable;

/** Holds what the consumers read. */
public record Consume(
        long records,
        long bytes,
        double recordsPerSecond,
        double bytesPerSecond,
        double joinSeconds,
        @Nullable Long rebalances) {}
