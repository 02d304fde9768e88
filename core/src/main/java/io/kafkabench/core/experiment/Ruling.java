package io.kafkabench.core.experiment;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.statistics.Changes;
import io.kafkabench.protocol.plan.Finding;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds the judgement of a threshold on the baseline or on a variant, for one candidate.
 *
 * @param finding what was found, in words that say what to do if it did not pass
 * @param wantsRounds true if another round could change it
 */
record Ruling(Threshold rule, ThresholdResult result, Phase phase, Finding finding, boolean wantsRounds) {
    /** The workers' own delay need not be the whole of a miss to explain it. */
    private static final double EXPLAINED_SHARE = 0.75;

    /** {@code remedy} says what would settle it, and {@code ownDelay} is what the workers themselves may have added to the measured value. */
    static Ruling of(
            Threshold rule,
            ThresholdResult result,
            String sampled,
            String remedy,
            double ownDelay,
            boolean wantsRounds) {
        double measured = requireNonNull(result.measured());
        String evidence = rule.measure().path() + " is " + rule.metric().format(measured)
                + Changes.of(result)
                        .map(change -> ", a change of " + Changes.describe(change) + " from ")
                        .orElse(", against " + rule.metric().format(requireNonNull(result.reference())) + " for ")
                + (rule.onBaseline() ? "the baseline" : rule.variant()) + sampled;
        return switch (result.outcome()) {
            case Passed, Skipped ->
                new Ruling(rule, result, Phase.Passed, new Finding(Reason.ThresholdsMet, evidence), wantsRounds);
            case Undecided ->
                new Ruling(
                        rule,
                        result,
                        Phase.Inconclusive,
                        new Finding(
                                Reason.TooNoisy, "Cannot tell whether " + rule.text() + " holds: " + evidence, remedy),
                        wantsRounds);
            case Failed ->
                ownDelay > 0 && ownDelay >= EXPLAINED_SHARE * Math.abs(measured - requireNonNull(result.limit()))
                        ? new Ruling(
                                rule,
                                result,
                                Phase.Inconclusive,
                                new Finding(
                                        Reason.GeneratorLimited,
                                        "Missed " + rule.text() + ", but the workers' own delay of "
                                                + rule.metric().format(ownDelay) + " may explain that: " + evidence,
                                        "Give the workers a quieter machine, or more CPU"),
                                false)
                        : new Ruling(
                                rule,
                                result,
                                Phase.Failed,
                                new Finding(Reason.ThresholdsMissed, "Missed " + rule.text() + ": " + evidence),
                                false);
        };
    }

    static Ruling withoutSamples(Threshold rule, boolean wantsRounds) {
        return new Ruling(
                rule,
                ThresholdResult.of(rule.text(), null, null, ThresholdResult.Outcome.Undecided),
                Phase.Inconclusive,
                new Finding(
                        Reason.GeneratorLimited,
                        "Cannot tell whether " + rule.text()
                                + " holds, because the generator limited the steps, or they did not measure it",
                        "See the warnings"),
                wantsRounds);
    }

    /** Only the run that creates the baseline may skip a threshold on it. */
    static Ruling withoutBaseline(Threshold rule, double measured, Baseline baseline) {
        ThresholdResult skipped =
                ThresholdResult.of(rule.text(), Decimals.round(measured, 3), null, ThresholdResult.Outcome.Skipped);
        return baseline.beingCreated()
                ? new Ruling(rule, skipped, Phase.Passed, new Finding(Reason.ThresholdsMet, ""), false)
                : new Ruling(
                        rule,
                        skipped,
                        Phase.Inconclusive,
                        new Finding(
                                Reason.BaselineMissing,
                                rule.text()
                                        + " could not be checked, because the baseline's result went away during the run",
                                "Change spec.rerun to run again"),
                        false);
    }

    /** All the values are in the metric's unit. An end of the interval that is not finite is left out. */
    static ThresholdResult result(
            Threshold rule,
            ThresholdResult.Outcome outcome,
            double measured,
            double reference,
            double limit,
            double low,
            double high) {
        DoubleFunction<@Nullable Double> shown = value -> Double.isFinite(value) && Double.isFinite(high)
                ? Decimals.round(Math.max(0, value), value < 1 ? 6 : 3)
                : null;
        return new ThresholdResult(
                rule.text(),
                Decimals.round(measured, measured < 1 ? 6 : 3),
                Decimals.round(limit, limit < 1 ? 6 : 3),
                outcome,
                null,
                Decimals.round(reference, reference < 1 ? 6 : 3),
                shown.apply(low),
                shown.apply(high));
    }

    static String over(int rounds) {
        return rounds == 1 ? "" : ", over " + rounds + " rounds";
    }

    /** Returns the verdict of a candidate whose steps ended as {@code ofSteps}. That comes first, unless a ruling is worse. */
    static Ending verdict(Ending ofSteps, List<Ruling> rulings) {
        return Stream.concat(
                        Stream.of(ofSteps),
                        rulings.stream()
                                .map(each -> Ending.of(
                                        each.phase,
                                        each.finding.reason(),
                                        each.finding.notice().message())))
                .min(Comparator.comparing(Ending::phase, Conclusion.WORST))
                .orElseThrow();
    }
}
