package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Holds the result of a capacity search. */
@RecordBuilder
public record Capacity(
        @JsonPropertyDescription("The highest rate that passed. It is absent if even minRate failed.") @Nullable
        Double recordsPerSecond,

        @JsonPropertyDescription("The bytes per second that were measured at that rate.") @Nullable
        Double bytesPerSecond,

        @JsonPropertyDescription("The lowest rate above the capacity that failed.") @Nullable
        Double firstFailingRate,

        @JsonPropertyDescription("What failed at that rate, or which setting to raise.")
        String limitedBy,

        @JsonPropertyDescription(
                "True if Kafka may sustain more, because maxRate passed, or because the load generator or a"
                        + " limit stopped the search first.")
        boolean lowerBound,

        @JsonPropertyDescription("For how long the capacity was held in one step.") @Nullable
        Double heldSeconds,

        @JsonPropertyDescription("The higher rate that short steps held, if search.soak lowered the answer.") @Nullable
        Double burstRecordsPerSecond,

        @JsonPropertyDescription("The highest value of search.field that passed.") @Nullable
        Long value,

        @JsonPropertyDescription("The lowest value above it that failed.") @Nullable
        Long firstFailingValue) {}
