package io.kafkabench.core.statistics;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.Change;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** Works out and words the change of a metric from a reference. There is none from a reference of zero. */
public final class Changes {
    private Changes() {}

    /** Compares values of the same rounds, so that what both had in common in a round cancels out. */
    public static Optional<Change> paired(String metric, double[] before, double[] after) {
        Scale scale = Scale.of(before, after);
        return before.length == 0
                ? Optional.empty()
                : of(metric, scale, scale.mean(before), Estimate.ofMean(scale.differences(before, after)));
    }

    public static Optional<Change> unpaired(String metric, double[] before, double[] after) {
        Scale scale = Scale.of(before, after);
        return before.length == 0 || after.length == 0
                ? Optional.empty()
                : of(metric, scale, scale.mean(before), Estimate.between(scale.to(before), scale.to(after)));
    }

    public static Optional<Change> of(String metric, Scale scale, double reference, Estimate difference) {
        return of(
                metric,
                reference,
                scale.shift(reference, difference.mean()),
                scale.shift(reference, difference.low()),
                scale.shift(reference, difference.high()));
    }

    /** All four are in the metric's unit. An interval that is not finite is left out. */
    public static Optional<Change> of(String metric, double reference, double value, double low, double high) {
        boolean bounded = Double.isFinite(low) && Double.isFinite(high);
        DoubleUnaryOperator percent = each -> Decimals.round(Math.max(-100, 100 * (each / reference - 1)), 1);
        return reference <= 0
                ? Optional.empty()
                : Optional.of(new Change(
                        metric,
                        percent.applyAsDouble(value),
                        bounded ? percent.applyAsDouble(low) : null,
                        bounded ? percent.applyAsDouble(high) : null));
    }

    public static Optional<Change> of(ThresholdResult rule) {
        return rule.reference() == null || rule.measured() == null
                ? Optional.empty()
                : of(
                        rule.rule(),
                        rule.reference(),
                        rule.measured(),
                        requireNonNullElse(rule.low(), Double.NaN),
                        requireNonNullElse(rule.high(), Double.NaN));
    }

    /** Returns a text such as "+12% (+4% to +21%)". */
    public static String describe(Change change) {
        return signed(change.percent())
                + (change.lowPercent() == null
                                || change.highPercent() == null
                                || change.lowPercent().equals(change.highPercent())
                        ? ""
                        : " (" + signed(change.lowPercent()) + " to " + signed(change.highPercent()) + ")");
    }

    public static String signed(double percent) {
        return (percent > 0 ? "+" : "") + Decimals.exact(Decimals.round(percent, Math.abs(percent) < 10 ? 1 : 0)) + "%";
    }
}
