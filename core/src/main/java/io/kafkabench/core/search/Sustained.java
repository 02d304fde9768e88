package io.kafkabench.core.search;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.results.Lag;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** What a search asks of a step beyond its thresholds: that Kafka carried the rate, to the very end. */
public final class Sustained {
    private static final double RATE_TOLERANCE = 0.01;
    private static final double TAIL_TOLERANCE = 0.05;

    private static final int SLACK_RECORDS = 2;
    private static final double HOPELESS_SHARE = 0.75;
    private static final double HOPELESS_AFTER_SECONDS = 4;

    private Sustained() {}

    /** The rate that got through: the producers', or the mean group's if that is less. */
    public static double carried(Results results, int groups) {
        double produced = results.produce() == null ? 0 : results.produce().recordsPerSecond();
        return groups == 0 || results.consume() == null
                ? produced
                : Math.min(produced, results.consume().recordsPerSecond() / groups);
    }

    /** As {@link #carried}, or what it had fallen to by the end: a cluster can live on its buffers and burst credit for a while. */
    public static double carriedToTheEnd(Results results, List<StepResult.Sample> series, StepPlan plan) {
        double mean = carried(results, plan.consumers().groups());
        return fallenTo(inWindow(results, series), plan, mean).stream()
                .filter(tail -> tail > 0)
                .findFirst()
                .orElse(mean);
    }

    private static List<StepResult.Sample> inWindow(Results results, List<StepResult.Sample> series) {
        double seconds = results.window() == null ? 0 : results.window().seconds();
        return series.stream()
                .filter(point -> point.startSeconds() >= 0 && point.startSeconds() + point.seconds() <= seconds)
                .toList();
    }

    /** The producers' rate in the last quarter, if that is clearly under {@code rate}. The series may lack one open transaction. */
    private static OptionalDouble fallenTo(List<StepResult.Sample> window, StepPlan plan, double rate) {
        List<StepResult.Sample> tail = window.subList(window.size() * 3 / 4, window.size());
        double seconds = tail.stream().mapToDouble(StepResult.Sample::seconds).sum();
        double records = tail.stream()
                .mapToDouble(point -> point.producedPerSecond() * point.seconds())
                .sum();
        double expected = rate * (seconds * (1 - TAIL_TOLERANCE) - transactionSeconds(plan));
        return expected - records > SLACK_RECORDS ? OptionalDouble.of(records / seconds) : OptionalDouble.empty();
    }

    private static double transactionSeconds(StepPlan plan) {
        return Durations.seconds(requireNonNullElse(plan.producers().transaction(), Duration.ZERO));
    }

    /** True if a step that is still running is so far behind that its end would tell nothing new. */
    public static boolean hopeless(Results live, StepPlan plan, double rate) {
        double enough = Math.max(
                HOPELESS_AFTER_SECONDS + 8 * transactionSeconds(plan),
                Durations.seconds(plan.timeline().window()) / 5);
        return live.window() != null
                && live.window().seconds() >= enough
                && carried(live, plan.consumers().groups()) < rate * HOPELESS_SHARE;
    }

    /** Why the rate was not sustained, if it was not. */
    public static Optional<String> shortfall(
            Results results, List<StepResult.Sample> series, StepPlan plan, double rate) {
        Produce produce = results.produce();
        if (produce == null || results.window() == null || produce.records() == 0) {
            return Optional.of("no record was acknowledged");
        }
        double seconds = results.window().seconds();
        double slack = rate * seconds * RATE_TOLERANCE + SLACK_RECORDS;
        if ((rate - produce.recordsPerSecond()) * seconds > slack) {
            return Optional.of("producers reached " + Decimals.brief(produce.recordsPerSecond()) + " of "
                    + Decimals.brief(rate) + " records/s");
        }
        List<StepResult.Sample> window = inWindow(results, series);
        OptionalDouble tailRate = fallenTo(window, plan, rate);
        if (tailRate.isPresent()) {
            return Optional.of("producers fell to " + Decimals.brief(tailRate.getAsDouble()) + " of "
                    + Decimals.brief(rate) + " records/s late in the step");
        }
        long earlyLag = window.subList(0, window.size() / 2).stream()
                .mapToLong(point -> requireNonNullElse(point.lagRecords(), 0L))
                .max()
                .orElse(0);
        Lag lag = results.lag();
        if (lag != null && lag.finalRecords() > slack && lag.finalRecords() - earlyLag > slack / 2) {
            return Optional.of(
                    "consumer lag was still growing, at " + Decimals.exact((double) lag.finalRecords()) + " records");
        }
        if (results.delivery() != null && results.delivery().unread() > 0) {
            return Optional.of("consumers left "
                    + Decimals.exact((double) results.delivery().unread()) + " records unread");
        }
        return results.partial() ? Optional.of("consumers fell far behind") : Optional.empty();
    }
}
