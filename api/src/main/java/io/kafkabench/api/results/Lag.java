package io.kafkabench.api.results;

import org.jspecify.annotations.Nullable;

/** Holds how far the slowest group fell behind. */
public record Lag(
        long peakRecords,
        long finalRecords,
        @Nullable Double drainSeconds,
        @Nullable Double drainRecordsPerSecond) {}
