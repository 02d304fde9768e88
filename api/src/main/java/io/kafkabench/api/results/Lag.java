package io.kafkabench.api.results;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** How far the slowest group fell behind. */
public record Lag(
        @JsonPropertyDescription("The most in the window.") long peakRecords,

        @JsonPropertyDescription("The lag when the window closed.")
        long finalRecords,

        @JsonPropertyDescription(
                "The time from the peak until the group had caught up. Absent if it never fell behind, or "
                        + "did not catch up while the producers were writing.")
        @Nullable
        Double drainSeconds,

        @JsonPropertyDescription(
                "How fast lag fell in that time or, with a backlog that was not caught up with, in the window.")
        @Nullable
        Double drainRecordsPerSecond) {}
