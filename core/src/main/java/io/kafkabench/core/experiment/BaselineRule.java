package io.kafkabench.core.experiment;

import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.Comparisons;
import io.kafkabench.core.statistics.Estimate;
import io.kafkabench.core.statistics.Scale;
import io.kafkabench.core.statistics.Spreads;
import java.util.Arrays;
import java.util.List;

/** Judges a threshold on the baseline by the mean of a run's rounds. A mean within the margin passes. A miss fails only if further rounds confirm it, and the baseline's own noise cannot explain it. */
final class BaselineRule {
    private static final int CONFIRMING_ROUNDS = 2;

    /** While the mean is within this many standard errors of the limit, more rounds may put it on the other side. */
    private static final double CLOSE_ERRORS = 1.5;

    /** Only a change toward the limit matters, so this is 96% on that side. */
    private static final double CONFIDENCE = 0.92;

    private final Threshold rule;
    private final double[] own;
    private final Scale scale;
    private final double reference;
    private final double stepError;
    private final Estimate change;

    /** {@code runs} holds the samples of each of the baseline's runs. */
    BaselineRule(Threshold rule, double[] own, List<double[]> runs) {
        this.rule = rule;
        this.own = own;
        double[] all = runs.stream().flatMapToDouble(Arrays::stream).toArray();
        this.scale = Scale.of(own, all, Arrays.stream(all).map(rule::limit).toArray());
        double[] means =
                runs.stream().mapToDouble(run -> Estimate.mean(scale.to(run))).toArray();
        this.reference = scale.from(Estimate.mean(means));
        Spreads within =
                runs.stream().map(run -> Spreads.of(scale.to(run))).reduce(Spreads.of(scale.to(own)), Spreads::plus);
        Spreads between = Spreads.of(means);
        double perStep =
                runs.stream().mapToDouble(run -> 1.0 / run.length).average().orElseThrow();
        double ofSteps = within.degrees() > 0 ? within.variance() : between.variance();
        // What the runs' means vary by beyond their steps' noise is drift from run to run, which no number of rounds
        // removes.
        double ofRuns = Math.max(0, between.variance() - ofSteps * perStep);
        this.stepError = Math.sqrt(ofSteps / own.length);
        this.change = new Estimate(
                Estimate.mean(scale.to(own)) - Estimate.mean(means),
                Math.sqrt(ofRuns * (1 + 1.0 / means.length) + ofSteps * (1.0 / own.length + perStep / means.length)),
                between.degrees() + (ofRuns > 0 ? 0 : within.degrees()));
    }

    /** Returns true if the measured value misses the threshold by more than noise can explain. */
    boolean missesBeyondNoise() {
        double limit = rule.limit(reference);
        double expected = rule.comparison().holds(reference, limit) ? reference : limit;
        return !rule.comparison().holds(measured(), limit)
                && Math.abs(scale.to(measured()) - scale.to(expected)) > change.margin(CONFIDENCE);
    }

    double reference() {
        return reference;
    }

    private double measured() {
        return Decimals.round(scale.mean(own), 6);
    }

    Ruling judge(Comparisons comparisons, boolean last, double ownDelay) {
        double limit = rule.limit(reference);
        boolean holds = rule.comparison().holds(measured(), limit);
        boolean close = !last && Math.abs(scale.to(measured()) - scale.to(limit)) < CLOSE_ERRORS * stepError;
        boolean confirmed =
                own.length >= Math.min((last ? 1 : comparisons.repeat()) + CONFIRMING_ROUNDS, comparisons.maxRepeat())
                        && !close;
        ThresholdResult.Outcome outcome = holds
                ? ThresholdResult.Outcome.Passed
                : confirmed && missesBeyondNoise() ? ThresholdResult.Outcome.Failed : ThresholdResult.Outcome.Undecided;
        return Ruling.of(
                rule,
                Ruling.result(
                        rule,
                        outcome,
                        measured(),
                        reference,
                        limit,
                        scale.shift(reference, change.low()),
                        scale.shift(reference, change.high())),
                Ruling.over(own.length),
                "The baseline varies by as much. Widen the margin, or raise repeat and duration and then change baseline.reset",
                ownDelay,
                holds ? close : outcome == ThresholdResult.Outcome.Undecided);
    }
}
