package io.kafkabench.api.results;

import org.jspecify.annotations.Nullable;

/** Holds what the producers wrote. */
public record Produce(
        long records,
        long bytes,
        long failed,
        long unsent,
        double recordsPerSecond,
        @Nullable Double targetRecordsPerSecond,
        double bytesPerSecond,
        @Nullable Double wireBytesPerSecond,
        @Nullable Double compressionRatio,
        @Nullable Double longestStallMs,
        @Nullable Double requestsPerSecond,
        @Nullable Double batchesPerSecond,
        @Nullable Double recordsPerBatch,
        @Nullable Double rateRatio) {}
