package io.kafkabench.core.experiment;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.Change;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.statistics.Changes;
import java.util.List;
import java.util.Optional;

/** Holds a metric of a search's answer, with the range in which the search's precision and noise leave it. An end is unbounded if the capacity is only a lower bound. */
public record Bracketed(double value, double low, double high) {
    /** Two searches of one cluster can end this far apart, beyond their precision. */
    private static final double NOISE = 1.025;

    public static Optional<Bracketed> of(RunResult.Combination search, Measure measure) {
        Capacity capacity = search.capacity();
        Double value = Samples.merged(search, measure);
        if (value != null && capacity != null && capacity.value() != null) {
            return Optional.of(new Bracketed(
                    value,
                    value,
                    !measure.metric().isCapacity()
                            ? value
                            : capacity.lowerBound()
                                    ? Double.POSITIVE_INFINITY
                                    : requireNonNull(capacity.firstFailingValue()) - 1.0));
        } else if (value == null || capacity == null || capacity.recordsPerSecond() == null) {
            return Optional.empty();
        }
        double most = capacity.lowerBound()
                ? Double.POSITIVE_INFINITY
                : NOISE * requireNonNull(capacity.firstFailingRate()) / capacity.recordsPerSecond();
        return Optional.of(
                measure.path().contains("PerSecond")
                        ? new Bracketed(value, value / NOISE, value * most)
                        : measure.path().equals("cost.perGiB")
                                ? new Bracketed(value, value / most, value * NOISE)
                                : new Bracketed(value, value, value));
    }

    double best(boolean lowest) {
        return lowest ? low : high;
    }

    double worst(boolean lowest) {
        return lowest ? high : low;
    }

    public Optional<Change> changeFrom(Bracketed reference, Measure measure) {
        return Changes.of(
                measure.path(),
                reference.value,
                value,
                low * reference.value / reference.high,
                high * reference.value / reference.low);
    }

    Ruling againstVariant(Threshold rule, Bracketed reference) {
        boolean upper = rule.isUpperBound();
        ThresholdResult.Outcome outcome =
                rule.comparison().holds(worst(upper), reference.best(upper) * rule.factor() + rule.value())
                        ? ThresholdResult.Outcome.Passed
                        : rule.comparison().holds(best(upper), reference.worst(upper) * rule.factor() + rule.value())
                                ? ThresholdResult.Outcome.Undecided
                                : ThresholdResult.Outcome.Failed;
        return Ruling.of(
                rule,
                Ruling.result(
                        rule,
                        outcome,
                        value,
                        reference.value,
                        rule.limit(reference.value),
                        low * reference.value / reference.high,
                        high * reference.value / reference.low),
                "",
                isBounded() && reference.isBounded() ? FINER : UNBOUNDED,
                0,
                false);
    }

    /** A miss fails only if the whole range misses, and by more than the baseline's runs differ among themselves. */
    Ruling againstBaseline(Threshold rule, List<double[]> runs) {
        double reference = new BaselineRule(rule, new double[] {value}, runs).reference();
        double best = best(rule.isUpperBound());
        double limit = rule.limit(reference);
        boolean beyondRange = !rule.comparison().holds(best, limit);
        ThresholdResult.Outcome outcome = rule.comparison().holds(value, limit)
                ? ThresholdResult.Outcome.Passed
                : beyondRange
                                && (runs.size() == 1
                                        || new BaselineRule(rule, new double[] {value}, runs).missesBeyondNoise())
                        ? ThresholdResult.Outcome.Failed
                        : ThresholdResult.Outcome.Undecided;
        return Ruling.of(
                rule,
                Ruling.result(rule, outcome, value, reference, limit, low, high),
                "",
                beyondRange ? "The baseline varies by as much. Widen the margin" : isBounded() ? FINER : UNBOUNDED,
                0,
                false);
    }

    private boolean isBounded() {
        return low > 0 && Double.isFinite(high);
    }

    private static final String FINER = "Lower search.precisionPercent";
    private static final String UNBOUNDED = "A capacity is only a lower bound, and its limitedBy says what to raise";
}
