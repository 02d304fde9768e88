package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.Timeline;
import io.kafkabench.api.results.Lag;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.plan.WindowEnd;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.core.search.QuotaRest;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Checks that Kafka sustained a search step's rate until the end. A search requires this besides the thresholds. */
public final class SustainedRateCheck {
    private static final double RATE_TOLERANCE = 0.01;
    private static final double TAIL_TOLERANCE = 0.05;

    private static final int SLACK_RECORDS = 2;
    private static final double ABORT_BELOW_SHARE = 0.75;
    private static final double ABORT_AFTER_SECONDS = 4;

    private SustainedRateCheck() {}

    /** Returns the producers' rate, or the mean rate per consumer group if that is lower. */
    public static double achievedRate(Results results, int groups) {
        double produced = results.produce() == null ? 0 : results.produce().recordsPerSecond();
        return groups == 0 || results.consume() == null
                ? produced
                : Math.min(produced, results.consume().recordsPerSecond() / groups);
    }

    /** Returns {@link #achievedRate}, or the lower rate at the step's end. Buffers and burst credits can run out. */
    public static double achievedRateAtEnd(Results results, List<StepResult.Sample> series, Workload workload) {
        double mean = achievedRate(results, workload.consumers().groups());
        return tailRate(inWindow(results, series), workload, mean).stream()
                .filter(tail -> tail > 0)
                .findFirst()
                .orElse(mean);
    }

    /** Returns the rate that a search step achieved. Where workloads share it, the one that fell shortest decides. */
    public static double achievedRateAtEnd(Step step, Measurement measured) {
        return step.plan().workloads().stream()
                .filter(each -> step.searchRate() == null || isSearched(each, step.searchedWorkload()))
                .mapToDouble(each -> achievedRate(measured.of(each), each)
                        * (step.searchRate() == null
                                ? 1
                                : step.searchRate() / steadyRate(each).orElseThrow()))
                .min()
                .orElse(0);
    }

    private static double achievedRate(Measurement own, Workload workload) {
        return GeneratorAnalysis.brokerThrottleMs(own) > 0
                ? achievedRateUnderQuota(own.results(), own.series(), workload)
                : achievedRateAtEnd(own.results(), own.series(), workload);
    }

    /**
     * Returns the rate that a quota allowed. A broker lets a client run ahead of its quota, and then all but stops it
     * until it is level again, so the rate over a few seconds says nothing. The mean since the warm-up began is closest
     * to the quota at the end of such a pause, where it is lowest.
     */
    public static double achievedRateUnderQuota(Results results, List<StepResult.Sample> series, Workload workload) {
        double end = results.window() == null ? 0 : results.window().seconds();
        int groups = workload.consumers().groups();
        double seconds = -transactionSeconds(workload);
        double produced = 0;
        double consumed = 0;
        double lowest = Double.POSITIVE_INFINITY;
        for (StepResult.Sample point : series) {
            seconds += point.seconds();
            produced += point.producedPerSecond() * point.seconds();
            consumed += point.consumedPerSecond() * point.seconds();
            double at = point.startSeconds() + point.seconds();
            // In the first half, a slow start would weigh too much.
            if (at > end / 2 && at <= end && seconds > 0) {
                lowest = Math.min(lowest, (groups == 0 ? produced : Math.min(produced, consumed / groups)) / seconds);
            }
        }
        return Double.isFinite(lowest) ? lowest : achievedRate(results, groups);
    }

    /** Returns true if this is a search step, and a broker quota delayed a workload whose rate is searched. */
    public static boolean throttled(Step step, Measurement measured) {
        return step.searchRate() != null
                && step.plan().workloads().stream()
                        .filter(each -> isSearched(each, step.searchedWorkload()))
                        .anyMatch(each -> GeneratorAnalysis.brokerThrottleMs(measured.of(each)) > 0);
    }

    public static boolean isSearched(Workload workload, @Nullable String searchedWorkload) {
        return steadyRate(workload).isPresent()
                && (searchedWorkload == null || searchedWorkload.equals(workload.name()));
    }

    /** Returns the rate of a workload that writes at one fixed rate for its whole window. */
    public static Optional<Double> steadyRate(Workload workload) {
        Timeline timeline = workload.timeline();
        boolean steady = workload.end() instanceof WindowEnd.TimedLoad
                && timeline.spans().size() == 1
                && timeline.spans().get(0).rampTo() == null
                && timeline.burst() == null
                && workload.producers().backpressure() == null;
        return Optional.ofNullable(steady ? timeline.spans().get(0).rate() : null);
    }

    private static List<StepResult.Sample> inWindow(Results results, List<StepResult.Sample> series) {
        double seconds = results.window() == null ? 0 : results.window().seconds();
        return series.stream()
                .filter(point -> point.startSeconds() >= 0 && point.startSeconds() + point.seconds() <= seconds)
                .toList();
    }

    /** Returns the last quarter's rate if it is clearly below {@code rate}, allowing for one open transaction. */
    private static OptionalDouble tailRate(List<StepResult.Sample> window, Workload workload, double rate) {
        List<StepResult.Sample> tail = window.subList(window.size() * 3 / 4, window.size());
        double seconds = tail.stream().mapToDouble(StepResult.Sample::seconds).sum();
        double records = tail.stream()
                .mapToDouble(point -> point.producedPerSecond() * point.seconds())
                .sum();
        double expected = rate * (seconds * (1 - TAIL_TOLERANCE) - transactionSeconds(workload));
        return expected - records > SLACK_RECORDS ? OptionalDouble.of(records / seconds) : OptionalDouble.empty();
    }

    private static double transactionSeconds(Workload workload) {
        return Durations.seconds(requireNonNullElse(workload.producers().transaction(), Duration.ZERO));
    }

    /** Returns true if a running step is so far below its rate that finishing it would show nothing new. */
    public static boolean shouldAbort(Results live, Workload workload, double rate) {
        double window = Durations.seconds(workload.timeline().window());
        // Only a whole quota window shows a broker's quota, so wait for it if that takes little of the step.
        double quotaWindowLeft = Durations.seconds(
                QuotaRest.DEFAULT_QUOTA_WINDOW.minus(workload.timeline().warmup()));
        double enough = Math.max(
                ABORT_AFTER_SECONDS + 8 * transactionSeconds(workload),
                Math.max(window / 5, Math.min(window / 3, quotaWindowLeft)));
        return live.window() != null
                && live.window().seconds() >= enough
                && achievedRate(live, workload.consumers().groups()) < rate * ABORT_BELOW_SHARE;
    }

    /** Returns why the rate was not sustained, or empty if it was. */
    public static Optional<String> shortfall(
            Results results, List<StepResult.Sample> series, Workload workload, double rate) {
        Produce produce = results.produce();
        if (produce == null
                || results.window() == null
                || (produce.records() == 0 && produce.recordsPerSecond() == 0)) {
            return Optional.of("no record was acknowledged");
        } else if (produce.records() == 0) {
            return Optional.of("producers reached " + Decimals.brief(produce.recordsPerSecond()) + " of "
                    + Decimals.brief(rate) + " records/s, and never got past the warm-up's records");
        }
        double seconds = results.window().seconds();
        double slack = rate * seconds * RATE_TOLERANCE + SLACK_RECORDS;
        if ((rate - produce.recordsPerSecond()) * seconds > slack) {
            return Optional.of("producers reached " + Decimals.brief(produce.recordsPerSecond()) + " of "
                    + Decimals.brief(rate) + " records/s");
        }
        List<StepResult.Sample> window = inWindow(results, series);
        OptionalDouble tailRate = tailRate(window, workload, rate);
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
