package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds what the producers wrote. {@code more} holds, by name, the metrics that have no component of their own. */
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
        @JsonAnyGetter @JsonAnySetter Map<String, Object> more) {
    public Produce {
        more = MoreMetrics.numbersOf(more);
    }

    public Produce(
            long records,
            long bytes,
            long failed,
            long unsent,
            double recordsPerSecond,
            @Nullable Double targetRecordsPerSecond,
            double bytesPerSecond,
            @Nullable Double wireBytesPerSecond,
            @Nullable Double compressionRatio,
            @Nullable Double longestStallMs) {
        this(
                records,
                bytes,
                failed,
                unsent,
                recordsPerSecond,
                targetRecordsPerSecond,
                bytesPerSecond,
                wireBytesPerSecond,
                compressionRatio,
                longestStallMs,
                Map.of());
    }
}
