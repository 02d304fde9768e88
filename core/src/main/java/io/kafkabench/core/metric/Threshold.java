package io.kafkabench.core.metric;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.plan.Workload;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Represents a parsed threshold. Its limit is {@code value} plus {@code factor} times its basis. */
public record Threshold(String text, Measure measure, Comparison comparison, double value, Basis basis, double factor) {
    public enum Basis {
        None,
        Baseline,
        /** The basis is the metric's {@link Metric#percentageBase}. */
        Records
    }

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

    public Metric metric() {
        return measure.metric();
    }

    public @Nullable String workload() {
        return measure.workload();
    }

    public @Nullable String phase() {
        return measure.phase();
    }

    public boolean isAbout(Workload workload) {
        return measure.isAbout(workload);
    }

    public boolean onBaseline() {
        return basis == Basis.Baseline;
    }

    public ThresholdResult evaluate(Results results, List<StepResult.PhaseResult> phases, @Nullable Results baseline) {
        return evaluate(
                measure.valueIn(results, phases),
                basis == Basis.Records
                        ? Double.valueOf((double) metric().percentageBase(results))
                        : metric().valueIn(baseline, null));
    }

    /** A threshold fails if its metric is absent. It is skipped if it needs a baseline value and there is none. */
    public ThresholdResult evaluate(@Nullable Double measured, @Nullable Double basisValue) {
        if (onBaseline() && basisValue == null) {
            return new ThresholdResult(text, measured, null, ThresholdResult.Outcome.Skipped);
        }
        double limit = basis == Basis.None ? value : Decimals.round(requireNonNull(basisValue) * factor + value, 6);
        boolean holds = measured != null && comparison.holds(measured, limit);
        return new ThresholdResult(
                text,
                measured,
                basis == Basis.None ? null : limit,
                holds ? ThresholdResult.Outcome.Passed : ThresholdResult.Outcome.Failed);
    }
}
