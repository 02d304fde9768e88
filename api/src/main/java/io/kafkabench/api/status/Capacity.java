package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** The answer of a search. */
public record Capacity(
        @JsonPropertyDescription("The highest rate that held. Absent if even minRate failed.") @Nullable
        Double recordsPerSecond,

        @JsonPropertyDescription("The value bytes a second measured at that rate.") @Nullable
        Double bytesPerSecond,

        @JsonPropertyDescription("The lowest higher rate that failed.") @Nullable
        Double firstFailingRate,

        @JsonPropertyDescription("What failed at that rate, or what to raise.")
        String limitedBy,

        @JsonPropertyDescription(
                "True if Kafka may take more: maxRate passed, or the generator or a limit gave out first.")
        boolean lowerBound) {}
