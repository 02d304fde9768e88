package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** Says how much a metric differs from that of a reference. */
public record Change(
        @JsonPropertyDescription("The metric's path.") String metric,

        @JsonPropertyDescription("The change, as a percentage of the reference.")
        double percent,

        @JsonPropertyDescription(
                "The low end of its 95% confidence interval. It is absent if there are too few samples.")
        @Nullable
        Double lowPercent,

        @JsonPropertyDescription("The high end of that interval.") @Nullable
        Double highPercent) {}
