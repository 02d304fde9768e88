package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds what happened to the acknowledged records. {@code more} holds any further metrics by name. */
public record Delivery(
        @Nullable Double ratio,

        @Nullable Long lost,

        long duplicated,

        long outOfOrder,

        long unread,
        @JsonAnyGetter @JsonAnySetter Map<String, Object> more) {
    public Delivery {
        more = MoreMetrics.numbersOf(more);
    }

    public Delivery(@Nullable Double ratio, @Nullable Long lost, long duplicated, long outOfOrder, long unread) {

        this(ratio, lost, duplicated, outOfOrder, unread, Map.of());
    }
}
