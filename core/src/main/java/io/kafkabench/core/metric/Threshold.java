package io.kafkabench.core.metric;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.status.ThresholdResultBuilder;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.plan.Workload;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Represents a parsed threshold. Its limit is {@code value} plus {@code factor} times its basis. {@code variant} is empty unless that is the basis. */
public record Threshold(
        String text, Measure measure, Comparison comparison, double value, Basis basis, double factor, String variant) {
    public enum Basis {
        None,
        Baseline,
        Variant,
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

    /** Returns true if it compares with the baseline or a variant, and so is judged over all the rounds of a run. */
    public boolean isRelative() {
        return basis == Basis.Baseline || basis == Basis.Variant;
    }

    public static Threshold absolute(String text, Measure measure, Comparison comparison, double limit) {
        return new Threshold(text, measure, comparison, limit, Basis.None, 0, "");
    }

    public double limit(double basisValue) {
        return Decimals.round(basisValue * factor + value, 6);
    }

    /** Returns true if higher values are the ones that miss it. */
    public boolean isUpperBound() {
        return comparison == Comparison.AtMost || comparison == Comparison.Below;
    }

    public ThresholdResult evaluate(Results results, List<StepResult.PhaseResult> phases) {
        return evaluate(measure.valueIn(results, phases), (double) metric().percentageBase(results));
    }

    /** A threshold fails if its metric is absent. */
    public ThresholdResult evaluate(@Nullable Double measured, double basisValue) {
        double limit = limit(basisValue);
        boolean holds = measured != null && comparison.holds(measured, limit);
        return ThresholdResultBuilder.builder()
                .rule(text)
                .measured(measured)
                .limit(basis == Basis.None ? null : limit)
                .reference(isRelative() ? basisValue : null)
                .outcome(holds ? ThresholdResult.Outcome.Passed : ThresholdResult.Outcome.Failed)
                .build();
    }
}
