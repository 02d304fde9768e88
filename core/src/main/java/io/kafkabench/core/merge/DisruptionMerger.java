package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.api.results.DisruptionResultBuilder;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.metric.MetricValues;
import io.kafkabench.protocol.plan.ConsumerDisruption;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.DisruptionAttempt;
import io.kafkabench.protocol.report.DisruptionEffects;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out each disruption's results, from what worker 0 did and what the clients of all workers saw. */
final class DisruptionMerger {
    /** The few seconds before a disruption have noisy edges, so they may fall shorter of their rate than a whole window. */
    private static final double RATE_REACHED_BEFORE = 0.97;

    private final StepPlan plan;
    private final Workload workload;
    private final Handovers handovers = new Handovers();
    private final Instant windowStart;
    private final TimeSeriesMerger series;
    private final List<DisruptionEffects.Stall> stalls = new ArrayList<>();
    private final List<DisruptionEffects.Gap> gaps = new ArrayList<>();
    private final List<DisruptionEffects.Repeats> repeats = new ArrayList<>();
    private List<DisruptionAttempt> attempts = List.of();

    /**
     * Holds what the step measured as a whole.
     *
     * @param complete true if every worker sent its final report
     * @param losses the lost records, by the time at which a consumer noticed that they were missing
     */
    record Totals(
            List<StepResult.Sample> samples,
            double windowSeconds,
            boolean complete,
            boolean acknowledged,
            @Nullable Delivery delivery,
            Map<Long, Long> losses) {}

    /** Holds a disruption that was done. {@code stopped} is the time until which it went on, or null if it never took effect. */
    private record Done(long start, @Nullable Long stopped, DisruptionResultBuilder result, boolean hitConsumers) {}

    DisruptionMerger(StepPlan plan, Workload workload, Instant windowStart, TimeSeriesMerger series) {
        this.plan = plan;
        this.workload = workload;
        this.windowStart = windowStart;
        this.series = series;
    }

    void setAttempts(List<DisruptionAttempt> reported) {
        if (reported.stream()
                .anyMatch(each -> each.state() == DisruptionAttempt.State.Done
                        && (each.broker() == null || each.startNanos() == null))) {
            throw new BadDocumentException("a disruption in it has no broker or time");
        }
        attempts = reported;
    }

    void add(DisruptionEffects effects) {
        stalls.addAll(effects.stalls());
        gaps.addAll(effects.gaps());
        repeats.addAll(effects.repeats());
        handovers.add(effects);
    }

    List<DisruptionEffects.Gap> gaps() {
        return gaps;
    }

    private static Done ofBroker(DisruptionAttempt attempt) {
        long start = requireNonNull(attempt.startNanos());
        Long inSync = attempt.inSyncNanos();
        return new Done(
                start,
                attempt.stoppedNanos(),
                DisruptionResultBuilder.builder()
                        .action(attempt.action())
                        .broker(attempt.broker())
                        .pod(attempt.pod())
                        .partitionsLed(attempt.partitionsLed())
                        .inSyncSeconds(inSync == null ? null : seconds(inSync - start)),
                false);
    }

    private Done ofConsumers(ConsumerDisruption planned) {
        return new Done(
                planned.at().toNanos(),
                planned.end(plan.workloads()).toNanos(),
                DisruptionResultBuilder.builder()
                        .action(planned.action())
                        .consumers(planned.consumers())
                        .pausedSeconds(planned.hits(workload) ? null : 0.0),
                planned.hits(workload));
    }

    MeasuredDisruptions measure(Totals step) {
        List<Done> done = Stream.concat(
                        attempts.stream()
                                .filter(each -> each.state() == DisruptionAttempt.State.Done)
                                .map(DisruptionMerger::ofBroker),
                        plan.consumerDisruptions().stream()
                                .filter(each -> Durations.seconds(each.at()) < step.windowSeconds())
                                .map(this::ofConsumers))
                .sorted(Comparator.comparingLong(Done::start))
                .toList();
        List<DisruptionResultBuilder> results = done.stream().map(Done::result).toList();
        List<Long> starts = done.stream().map(Done::start).toList();
        for (int i = 0; i < done.size(); i++) {
            long start = starts.get(i);
            long next = i + 1 < starts.size() ? starts.get(i + 1) : Long.MAX_VALUE;
            List<StepResult.Sample> since = step.samples().stream()
                    .filter(point -> end(point) > start / 1e9 && point.startSeconds() < next / 1e9)
                    .toList();
            DisruptionResultBuilder result = results.get(i)
                    .startTime(windowStart.plusNanos(start).truncatedTo(ChronoUnit.MILLIS))
                    .startSeconds(seconds(start))
                    .unavailableSeconds(
                            step.complete() && step.acknowledged() ? seconds(longestStall(start, next)) : null)
                    .peakLagRecords(since.stream()
                            .flatMap(point -> Stream.ofNullable(point.lagRecords()))
                            .max(Long::compare)
                            .orElse(null));
            boolean allRead = step.delivery() != null && step.delivery().unread() == 0;
            if (done.get(i).hitConsumers() && step.complete() && !workload.isShare()) {
                handovers.addTo(result, start, next, allRead);
            } else if (done.get(i).hitConsumers() && allRead) {
                result.pausedSeconds(Optional.ofNullable(period(since, step))
                        .map(DisruptionResult.Period::endToEndLatency)
                        .map(latency -> Decimals.round(latency.maxMs() / 1000, 3))
                        .orElse(null));
            }
        }
        // With neither acknowledgements nor consumers, nothing shows what the clients went through.
        if (step.complete() && (step.acknowledged() || step.delivery() != null)) {
            addRecovery(results, done, step);
        }
        if (step.delivery() != null) {
            new DisruptionDelivery(repeats, handovers).addTo(results, starts, step.delivery(), step.losses());
        }
        return new MeasuredDisruptions(
                plan.disruptions().size(),
                attempts,
                results.stream()
                        .map(DisruptionResultBuilder::build)
                        .filter(each -> each.broker() != null || step.complete())
                        .toList(),
                !results.isEmpty()
                        && carried(between(step.samples(), 0, results.get(0).startSeconds())));
    }

    /** Sets the section {@code disruption}. One disruption with no value leaves the worst value unknown. */
    static void addWorst(List<DisruptionResult> results, MetricValues values) {
        Map.<String, Function<DisruptionResult, @Nullable Double>>of(
                        "unavailableSeconds",
                        DisruptionResult::unavailableSeconds,
                        "recoverySeconds",
                        DisruptionResult::recoverySeconds,
                        "inSyncSeconds",
                        DisruptionResult::inSyncSeconds,
                        "pausedSeconds",
                        DisruptionResult::pausedSeconds)
                .forEach((name, value) -> {
                    List<DisruptionResult> concerned = results.stream()
                            .filter(each -> !name.equals(each.broker() == null ? "inSyncSeconds" : "pausedSeconds"))
                            .toList();
                    List<Double> known = concerned.stream()
                            .flatMap(each -> Stream.ofNullable(value.apply(each)))
                            .toList();
                    if (!known.isEmpty() && known.size() == concerned.size()) {
                        values.put("disruption." + name, Collections.max(known));
                    }
                });
    }

    private long longestStall(long start, long next) {
        return stalls.stream()
                .filter(stall -> stall.endNanos() > start && stall.startNanos() < next)
                .mapToLong(stall -> stall.endNanos() - Math.max(start, stall.startNanos()))
                .max()
                .orElse(0);
    }

    /** On a cluster that was slow already, a stall may look normal. The load has not recovered before it ends all the same. */
    private double endOfOutage(double fromSeconds, double toSeconds) {
        return stalls.stream()
                .filter(stall -> stall.startNanos() / 1e9 < toSeconds
                        && (stall.endNanos() - Math.max(fromSeconds * 1e9, (double) stall.startNanos())) / 1e9
                                >= Recovery.OUTAGE_SECONDS)
                .max(Comparator.comparingLong(stall -> stall.endNanos() - stall.startNanos()))
                .map(stall -> seconds(stall.endNanos()))
                .orElse(0.0);
    }

    /** A disruption that has not recovered when the next one starts recovers with that one, and passes its earlier level on. */
    private void addRecovery(List<DisruptionResultBuilder> results, List<Done> done, Totals step) {
        List<StepResult.Sample> before = List.of();
        List<DisruptionResultBuilder> unrecovered = new ArrayList<>();
        double normalFrom = 0;
        for (int i = 0; i < results.size(); i++) {
            DisruptionResultBuilder result = results.get(i);
            double end = i + 1 < results.size() ? results.get(i + 1).startSeconds() : step.windowSeconds();
            List<StepResult.Sample> undisturbed = between(step.samples(), normalFrom, result.startSeconds());
            before = unrecovered.isEmpty() && !undisturbed.isEmpty() ? undisturbed : before;
            List<StepResult.Sample> since = step.samples().stream()
                    .filter(point -> end(point) > result.startSeconds())
                    .toList();
            result.before(period(before, step));
            unrecovered.add(result);
            Long stopped = done.get(i).stopped();
            OptionalDouble recovered = before.isEmpty() || stopped == null
                    ? OptionalDouble.empty()
                    : new Recovery(before, stalls)
                            .time(between(since, Double.NEGATIVE_INFINITY, end), seconds(stopped));
            if (recovered.isEmpty()) {
                // The last disruption's slowest records may complete only in the drain.
                result.during(
                        period(i + 1 < results.size() ? between(since, Double.NEGATIVE_INFINITY, end) : since, step));
                continue;
            }
            double time = Math.max(recovered.getAsDouble(), endOfOutage(result.startSeconds(), end));
            unrecovered.forEach(each ->
                    each.recoverySeconds(Decimals.round(Math.max(0, time - each.startSeconds()), 3)));
            unrecovered.clear();
            normalFrom = Math.max(time, end(since.get(0)));
            result.during(period(between(since, Double.NEGATIVE_INFINITY, normalFrom), step))
                    .after(period(between(since, normalFrom, end), step));
        }
    }

    private DisruptionResult.@Nullable Period period(List<StepResult.Sample> points, Totals step) {
        return points.isEmpty()
                ? null
                : series.latency(points.get(0).startSeconds(), end(points.get(points.size() - 1)), step.acknowledged());
    }

    private static boolean carried(List<StepResult.Sample> points) {
        return !points.isEmpty()
                && points.stream().allMatch(point -> point.targetRecordsPerSecond() != null)
                && points.stream()
                                .mapToDouble(point -> point.producedPerSecond()
                                        - RATE_REACHED_BEFORE * requireNonNull(point.targetRecordsPerSecond()))
                                .sum()
                        >= -1;
    }

    /** Returns the points that lie wholly between two times. */
    private static List<StepResult.Sample> between(List<StepResult.Sample> points, double from, double to) {
        return points.stream()
                .filter(point -> point.startSeconds() >= from && end(point) <= to)
                .toList();
    }

    private static double end(StepResult.Sample point) {
        return Decimals.round(point.startSeconds() + point.seconds(), 3);
    }

    private static double seconds(long nanos) {
        return Decimals.round(nanos / 1e9, 3);
    }
}
