package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Holds the outcome of one threshold. */
@RecordBuilder
public record ThresholdResult(
        @JsonPropertyDescription("The threshold as written in the spec, or one that applies by default.")
        String rule,

        @JsonPropertyDescription("The metric's value. It is absent if the run could not measure it.") @Nullable
        Double measured,

        @JsonPropertyDescription(
                "The calculated limit, for a threshold that uses the baseline, a variant or a percentage of records.")
        @Nullable
        Double limit,

        @JsonPropertyDescription(
                "Whether the threshold was met. It is Skipped if it needs a baseline and there is none, which passes only in the run that creates the baseline. It is Undecided if noise hides the answer.")
        Outcome outcome,

        @JsonPropertyDescription("The candidate that it is about, if the run has several.") @Nullable
        String variant,

        @JsonPropertyDescription("The value of the baseline, or of the variant that it is compared with.") @Nullable
        Double reference,

        @JsonPropertyDescription(
                "The low end of the 95% confidence interval of the measured value, given that reference.")
        @Nullable
        Double low,

        @JsonPropertyDescription("The high end of that interval.") @Nullable
        Double high) {
    public enum Outcome {
        Passed,
        Failed,
        Skipped,
        Undecided
    }

    public static ThresholdResult of(String rule, @Nullable Double measured, @Nullable Double limit, Outcome outcome) {
        return new ThresholdResult(rule, measured, limit, outcome, null, null, null, null);
    }
}
