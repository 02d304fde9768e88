package io.kafkabench.api.results;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds what happened to the acknowledged records. {@code more} holds any further metrics by name.
 *
 * @param outOfOrderIfChecked absent for share groups and pipelines, which keep no order
 */
public record Delivery(
        @Nullable Double ratio,
        @Nullable Long lost,
        long duplicated,
        @JsonProperty("outOfOrder") @Nullable Long outOfOrderIfChecked,
        long unread,
        @JsonAnyGetter @JsonAnySetter Map<String, Object> more) {
    public Delivery {
        more = MoreMetrics.numbersOf(more);
    }

    public Delivery(@Nullable Double ratio, @Nullable Long lost, long duplicated, long outOfOrder, long unread) {
        this(ratio, lost, duplicated, outOfOrder, unread, Map.of());
    }

    /** Returns 0 where the order was not checked. */
    public long outOfOrder() {
        return requireNonNullElse(outOfOrderIfChecked, 0L);
    }
}
