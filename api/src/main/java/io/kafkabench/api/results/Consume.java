package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import java.util.Map;

/** Holds what the consumers read. {@code more} holds, by name, the metrics that have no component of their own. */
public record Consume(
        long records,

        long bytes,

        double recordsPerSecond,

        double bytesPerSecond,

        double joinSeconds,
        @JsonAnyGetter @JsonAnySetter Map<String, Object> more) {
    public Consume {
        more = MoreMetrics.numbersOf(more);
    }

    public Consume(long records, long bytes, double recordsPerSecond, double bytesPerSecond, double joinSeconds) {

        this(records, bytes, recordsPerSecond, bytesPerSecond, joinSeconds, Map.of());
    }
}
