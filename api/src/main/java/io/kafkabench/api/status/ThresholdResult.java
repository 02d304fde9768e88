package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** Holds the outcome of one threshold. */
public record ThresholdResult(
        @JsonPropertyDescription("The threshold as written in the spec, or one that applies by default.")
        String rule,

        @JsonPropertyDescription("The metric's value. It is absent if the run could not measure it.") @Nullable
        Double measured,

        @JsonPropertyDescription(
                "The calculated limit, for a threshold that uses the baseline or a percentage of records.")
        @Nullable
        Double limit,

        @JsonPropertyDescription(
                "Whether the threshold was met. It is Skipped if it needs a baseline and there is none, which passes only in the run that creates the baseline.")
        Outcome outcome) {
    public enum Outcome {
        Passed,
        Failed,
        Skipped
    }
}
