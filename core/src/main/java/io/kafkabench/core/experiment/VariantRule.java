package io.kafkabench.core.experiment;

import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.statistics.Estimate;
import io.kafkabench.core.statistics.Scale;
import java.util.Arrays;

/** Judges a threshold on a variant from the rounds in which both have a sample. It is decided once the confidence interval of the distance to the limit lies on one side. */
final class VariantRule {
    private static final int MIN_ROUNDS = 3;
    private static final int MOST_ROUNDS = 100;

    private VariantRule() {}

    static Ruling judge(Threshold rule, Pairs pairs) {
        double[] limits = Arrays.stream(pairs.reference()).map(rule::limit).toArray();
        Scale scale = Scale.of(pairs.reference(), pairs.own(), limits);
        Estimate excess = Estimate.ofMean(scale.differences(limits, pairs.own()));
        int rounds = limits.length;
        boolean lowHolds = rule.comparison().holds(excess.low(), 0);
        boolean decided = rounds >= MIN_ROUNDS && lowHolds == rule.comparison().holds(excess.high(), 0);
        double limit = scale.mean(limits);
        // An interval of about two standard errors must fit into the distance.
        double needed = Math.ceil(rounds * Math.pow(2.2 * excess.standardError() / excess.mean(), 2));
        return Ruling.of(
                rule,
                Ruling.result(
                        rule,
                        !decided
                                ? ThresholdResult.Outcome.Undecided
                                : lowHolds ? ThresholdResult.Outcome.Passed : ThresholdResult.Outcome.Failed,
                        scale.mean(pairs.own()),
                        scale.mean(pairs.reference()),
                        limit,
                        scale.shift(limit, excess.low()),
                        scale.shift(limit, excess.high())),
                Ruling.over(rounds),
                rounds < MIN_ROUNDS
                        ? "It needs " + MIN_ROUNDS
                                + " rounds in which neither is limited by the generator. See the warnings"
                        : needed <= MOST_ROUNDS
                                ? "About " + Math.max(rounds + 2, (int) needed)
                                        + " rounds would settle it, so raise maxRepeat, or raise duration to lessen the noise"
                                : "The change is too close to the margin for more rounds to settle it. Change the margin, or raise duration to lessen the noise",
                pairs.extraDelay(),
                !decided);
    }
}
