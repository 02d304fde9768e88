package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.merge.StepMeasurement;
import io.kafkabench.core.plan.Soak;
import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.descriptive.Median;

/** Checks that Kafka sustained a search step's rate until the end. A search requires this besides the thresholds. */
public final class SustainedRateCheck {
    /** By default, a broker charges a client for what it sent in this much time. */
    public static final Duration QUOTA_WINDOW = Duration.ofSeconds(11);

    private static final double TAIL_TOLERANCE = 0.05;

    private static final int SLACK_RECORDS = 2;
    private static final double CLIMB_MS = 50;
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
    public static double achievedRateAtEnd(StepMeasurement measured) {
        List<Workload> searched =
                measured.plan().workloads().stream().filter(Workload::searched).toList();
        double rate = searched.stream()
                .mapToDouble(each -> steadyRate(each).orElseThrow())
                .sum();
        return searched.stream()
                .mapToDouble(each -> achievedRate(measured.of(each), each)
                        * rate
                        / steadyRate(each).orElseThrow())
                .min()
                .orElse(0);
    }

    private static double achievedRate(Measurement own, Workload workload) {
        return WorkloadEvidence.throttleMs(own) > 0
                ? achievedRateUnderQuota(own.results(), own.series(), workload)
                : achievedRateAtEnd(own.results(), own.series(), own.effective(workload));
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

    /** Returns true if a broker quota delayed a workload. In a search, only those whose rate is searched count. */
    public static boolean throttled(StepMeasurement measured) {
        List<Workload> all = measured.plan().workloads();
        return all.stream()
                .filter(each -> each.searched() || all.stream().noneMatch(Workload::searched))
                .anyMatch(each -> WorkloadEvidence.throttleMs(measured.of(each)) > 0);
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

    /** Returns the last quarter's rate if it is clearly below {@code rate}, allowing for one open batch and transaction. */
    private static OptionalDouble tailRate(List<StepResult.Sample> window, Workload workload, double rate) {
        List<StepResult.Sample> tail = window.subList(window.size() * 3 / 4, window.size());
        double seconds = tail.stream().mapToDouble(StepResult.Sample::seconds).sum();
        double records = tail.stream()
                .mapToDouble(point -> point.producedPerSecond() * point.seconds())
                .sum();
        double expected = rate
                * (seconds * (1 - TAIL_TOLERANCE)
                        - Durations.seconds(
                                ClientConfig.effective(workload.producers().config())
                                        .heldInProducer(workload)));
        return expected - records > SLACK_RECORDS ? OptionalDouble.of(records / seconds) : OptionalDouble.empty();
    }

    private static double transactionSeconds(Workload workload) {
        return Durations.seconds(requireNonNullElse(workload.producers().transaction(), Duration.ZERO));
    }

    /** Returns true if a running step is so far below its rate that finishing it would show nothing new. */
    public static boolean shouldAbort(Results live, Workload workload, double rate) {
        double window = Durations.seconds(workload.timeline().window());
        // Only a whole quota window shows a broker's quota, so wait for it if that takes little of the step.
        double quotaWindowLeft =
                Durations.seconds(QUOTA_WINDOW.minus(workload.timeline().warmup()));
        double enough = Math.max(
                ABORT_AFTER_SECONDS + 8 * transactionSeconds(workload),
                Math.max(window / 5, Math.min(window / 3, quotaWindowLeft)));
        return live.window() != null
                && live.window().seconds() >= enough
                && achievedRate(live, workload.consumers().groups()) < rate * ABORT_BELOW_SHARE;
    }

    /** Returns true if a soak has fallen so far behind that it should end now, before retention removes what the consumers have not read. */
    public static boolean hasSagged(Results live, Workload workload, double rate) {
        double allowed = Math.max(
                ABORT_AFTER_SECONDS + 8 * transactionSeconds(workload),
                Math.min(
                        Durations.seconds(Soak.KEPT) / 2,
                        TAIL_TOLERANCE * Durations.seconds(workload.timeline().window())));
        return live.window() != null
                && live.window().seconds()
                                * (1 - achievedRate(live, workload.consumers().groups()) / rate)
                        > allowed;
    }

    /** Latency that keeps rising shows a queue that is filling, or a cache or credit that is running out, before the rate falls. */
    private static Optional<Symptom> climb(WorkloadEvidence step) {
        double[] medians = inWindow(step.results(), step.measured().series()).stream()
                .flatMap(point -> Stream.ofNullable(point.ackLatency()))
                .mapToDouble(StepResult.Percentiles::p50Ms)
                .toArray();
        if (medians.length < 8
                || step.measured().disruptions().happened()
                || step.results().ackLatency() == null) {
            return Optional.empty();
        }
        double[] quarters = IntStream.range(0, 4)
                .mapToDouble(quarter -> Median.withDefaults()
                        .evaluate(Arrays.copyOfRange(
                                medians, medians.length * quarter / 4, medians.length * (quarter + 1) / 4)))
                .toArray();
        return quarters[3] >= Math.max(2 * quarters[0], quarters[0] + CLIMB_MS)
                        && quarters[3] > quarters[2]
                        && quarters[2] >= 0.8 * quarters[1]
                ? Optional.of(new Symptom(
                        step,
                        "the median latency climbed from " + Durations.briefMillis(quarters[0]) + " to "
                                + Durations.briefMillis(quarters[3]) + " during the step",
                        Side.Producers,
                        new Shortfall.Behind(quarters[3] - quarters[0])))
                : Optional.empty();
    }

    /** Says how a rate was not sustained, and by about how many records. */
    public record Unsustained(String text, boolean byConsumers, double records) {}

    /** Returns how a workload did not keep up its rate, if that is a steady one. A search needs this of every workload. */
    static Optional<Symptom> shortfall(WorkloadEvidence step) {
        return steadyRate(step.workload())
                .flatMap(rate -> shortfall(
                        step.results(),
                        step.measured().series(),
                        step.measured().effective(step.workload()),
                        rate))
                .map(found -> new Symptom(
                        step,
                        found.text(),
                        found.byConsumers() ? Side.Consumers : Side.Producers,
                        step.refusedSends() ? new Shortfall.NotSpeed() : step.behindBy(found.records())))
                .or(() -> steadyRate(step.workload()).flatMap(rate -> climb(step)));
    }

    public static Optional<Unsustained> shortfall(
            Results results, List<StepResult.Sample> series, Workload workload, double rate) {
        Produce produce = results.produce();
        if (produce == null
                || results.window() == null
                || (produce.records() == 0 && produce.recordsPerSecond() == 0)) {
            return Optional.of(new Unsustained(
                    "no record was acknowledged",
                    false,
                    rate * Durations.seconds(workload.timeline().window())));
        }
        double seconds = results.window().seconds();
        double slack = rate * seconds * (1 - DefaultThresholds.RATE_REACHED) + SLACK_RECORDS;
        double behind = (rate - produce.recordsPerSecond()) * seconds;
        if (produce.records() == 0
                || (behind > slack && requireNonNullElse(produce.rateRatio(), 0.0) < DefaultThresholds.RATE_REACHED)) {
            return Optional.of(new Unsustained(
                    "producers reached " + Decimals.brief(produce.recordsPerSecond()) + " of " + Decimals.brief(rate)
                            + " records/s"
                            + (produce.records() == 0 ? ", and never got past the warm-up's records" : ""),
                    false,
                    behind));
        }
        List<StepResult.Sample> window = inWindow(results, series);
        OptionalDouble tail = tailRate(window, workload, rate);
        if (tail.isPresent()) {
            return Optional.of(new Unsustained(
                    "producers fell to " + Decimals.brief(tail.getAsDouble()) + " of " + Decimals.brief(rate)
                            + " records/s late in the step",
                    false,
                    (rate - tail.getAsDouble()) * seconds / 4));
        }
        long earlyLag = window.subList(0, window.size() / 2).stream()
                .mapToLong(point -> requireNonNullElse(point.lagRecords(), 0L))
                .max()
                .orElse(0);
        long lag = results.lag() == null ? 0 : results.lag().finalRecords();
        long unread = results.delivery() == null ? 0 : results.delivery().unread();
        Optional<String> text = lag > slack && lag - earlyLag > slack / 2
                ? Optional.of("consumer lag was still growing, at " + Decimals.count(lag) + " records")
                : unread > 0
                        ? Optional.of("consumers left " + Decimals.count(unread) + " records unread")
                        : Optional.of("consumers fell far behind").filter(unused -> results.partial());
        return text.map(each -> new Unsustained(each, true, (double) Math.max(lag, unread)));
    }
}
