package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds how far the slowest group fell behind. {@code more} has, by name, the metrics that have no component of their own. */
public record Lag(
        long peakRecords,

        long finalRecords,

        @Nullable Double drainSeconds,

        @Nullable Double drainRecordsPerSecond,
        @JsonAnyGetter @JsonAnySetter Map<String, Object> more) {
    public Lag {
        more = MoreMetrics.numbersOf(more);
    }

    public Lag(
            long peakRecords,
            long finalRecords,
            @Nullable Double drainSeconds,
            @Nullable Double drainRecordsPerSecond) {
        this(peakRecords, finalRecords, drainSeconds, drainRecordsPerSecond, Map.of());
    }
}
