package io.kafkabench.core.metric;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Represents a parsed threshold. Its limit is {@code value} plus {@code factor} times its basis. If it names a {@code phase}, it is about that phase alone, and likewise for a {@code workload}. */
public record Threshold(
        String text,
        Metric metric,
        Comparison comparison,
        double value,
        Basis basis,
        double factor,
        @Nullable String phase,
        @Nullable String workload) {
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

    /** Returns true if this workload counts toward the threshold, as every workload does toward one on the totals. */
    public boolean isAbout(@Nullable String name) {
        return workload == null || workload.equals(name);
    }

    public boolean onBaseline() {
        return basis == Basis.Baseline;
    }

    /** {@code phases} is empty if the window is a single phase, whose results are then the step's. */
    public ThresholdResult evaluate(Results results, List<StepResult.PhaseResult> phases, @Nullable Results baseline) {
        return phase == null || phases.isEmpty()
                ? evaluate(results, baseline)
                : evaluate(valueIn(results, phases), null);
    }

    public @Nullable Double valueIn(Results results, List<StepResult.PhaseResult> phases) {
        return phase == null || phases.isEmpty()
                ? metric.valueIn(results, null)
                : phaseIn(phases)
                        .map(named -> PhaseMetrics.value(metric, named))
                        .orElse(null);
    }

    public Optional<StepResult.PhaseResult> phaseIn(List<StepResult.PhaseResult> phases) {
        return phases.stream().filter(each -> each.name().equals(phase)).findFirst();
    }

    public ThresholdResult evaluate(Results results, @Nullable Results baseline) {
        return evaluate(
                metric.valueIn(results, null),
                basis == Basis.Records
                        ? Double.valueOf((double) metric.percentageBase(results))
                        : metric.valueIn(baseline, null));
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
