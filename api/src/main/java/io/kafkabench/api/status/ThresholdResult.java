package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** One rule, judged. */
public record ThresholdResult(
        @JsonPropertyDescription("The rule as written, or one that applies by default.")
        String rule,

        @JsonPropertyDescription("The metric's value. Absent if the run could not measure it.") @Nullable
        Double measured,

        @JsonPropertyDescription("For a rule on the baseline or on a percentage of records: the value that it came to.")
        @Nullable
        Double limit,

        @JsonPropertyDescription("Whether the rule held. Skipped if it needs a baseline and there is none.")
        Outcome outcome) {
    public enum Outcome {
        Passed,
        Failed,
        Skipped
    }
}
