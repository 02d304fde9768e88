package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds how far the slowest group fell behind. {@code more} holds any further metrics by name. */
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
