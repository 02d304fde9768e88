package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import org.jspecify.annotations.Nullable;

/** A parsed rule. Its limit is {@code baseline * baselineFactor + value}, and the factor is 0 in a rule that names no baseline. */
public record Threshold(
        String text, Metric metric, Comparison comparison, double value, boolean onBaseline, double baselineFactor) {
    public enum Comparison {
        AtMost("<="),
        AtLeast(">="),
        Equal("=="),
        Below("<"),
        Above(">");

        private final String symbol;

        Comparison(String symbol) {
            this.symbol = symbol;
        }

        public String symbol() {
            return symbol;
        }

        public boolean holds(double measured, double limit) {
            return switch (this) {
                case AtMost -> measured <= limit;
                case AtLeast -> measured >= limit;
                case Equal -> measured == limit;
                case Below -> measured < limit;
                case Above -> measured > limit;
            };
        }
    }

    /** A rule on an absent metric does not hold. One on a baseline that lacks the metric is skipped. */
    public ThresholdResult judge(@Nullable Double measured, @Nullable Double baseline) {
        if (onBaseline && baseline == null) {
            return new ThresholdResult(text, measured, null, ThresholdResult.Outcome.Skipped);
        }
        double limit = onBaseline ? Decimals.round(requireNonNull(baseline) * baselineFactor + value, 6) : value;
        boolean holds = measured != null && comparison.holds(measured, limit);
        return new ThresholdResult(
                text,
                measured,
                onBaseline ? limit : null,
                holds ? ThresholdResult.Outcome.Passed : ThresholdResult.Outcome.Failed);
    }
}
