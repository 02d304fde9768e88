package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.GeneratorHealth;
import io.kafkabench.api.results.ClockAccuracy;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.LagTracker;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.metric.LatencyStatistic;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.Measurability;
import io.kafkabench.core.plan.Workload;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whether the load generator, and not Kafka, is the reason for a poor result. */
final class GeneratorAnalysis {
    private static final double THROTTLED = 0.25;
    private static final double SATURATED = 0.9;
    private static final double STARVED = 0.5;
    private static final double COLLECTING = 0.1;
    private static final double RATE_REACHED = 0.99;
    private static final double WAITING_FOR_BUFFER = 0.1;
    private static final double MAX_PACING_DELAY_MS = 0.7;
    private static final String MORE_RESOURCES = "workers.resources, or workers.count";

    /** A producer that cannot keep up can cause these send failures by itself. */
    private static final Set<String> TIMEOUTS = Set.of("Unanswered", "Timeout", "BufferExhausted");

    private final Measurement measured;

    private final Workload workload;

    private final List<Measurement> overlapping;

    /** {@code overlapping} are the workloads that ran at the same time, itself included. A short one can exhaust a worker that is idle on average. */
    GeneratorAnalysis(Workload workload, Measurement measured, List<Measurement> overlapping) {
        this.overlapping = overlapping;
        this.workload = workload;
        this.measured = measured;
    }

    /** Returns why a missed threshold may not be Kafka's fault, or empty if it is. */
    Optional<Notice> generatorCause(Threshold rule, ThresholdResult missed) {
        Double value = missed.measured();
        if (value == null) {
            return whyNotMeasured(rule.metric());
        } else if (rule.metric().blame() == Metric.Blame.Correctness) {
            return Optional.empty();
        }
        double limit = requireNonNullElse(missed.limit(), rule.value());
        double margin = Math.abs(value - limit);
        ClockAccuracy clock = measured.results().clock();
        if (rule.metric().section().equals("endToEndLatency") && clock != null && margin < clock.errorMs()) {
            return Optional.of(
                    Notice.of(
                            Reason.ClockUncertain,
                            "the workers' clocks agree only within " + Durations.briefMillis(clock.errorMs())
                                    + ", which is more than the threshold was missed by. Use one worker, or nodes that are closer together"));
        }
        if (brokerThrottleMs() > 0
                || !(achievable(rule, limit) || fellShortInPhase(rule))
                || (rule.metric().blame() == Metric.Blame.Latency
                        && new DisruptionOutcome(measured).heldBefore(rule, limit))) {
            return Optional.empty();
        }
        return overload()
                .or(() -> rule.phaseIn(measured.phases()).flatMap(this::outOfCpuIn))
                .or(() ->
                        rule.metric().blame() == Metric.Blame.Latency ? pause(rule.metric(), margin) : Optional.empty())
                .or(() -> sendDelay(rule.metric(), margin))
                .map(evidence -> Notice.of(Reason.GeneratorLimited, evidence));
    }

    /** A longer delay than pacing adds is not evidence, since a slow broker also holds up the producer. */
    private Optional<String> sendDelay(Metric metric, double marginMs) {
        if (!Set.of("ackLatency", "endToEndLatency").contains(metric.section())) {
            return Optional.empty();
        }
        return Optional.ofNullable(
                        MetricCatalog.get("sendDelay." + metric.name()).valueIn(measured.results(), null))
                .filter(delayMs -> marginMs < Math.min(delayMs, MAX_PACING_DELAY_MS))
                .map(
                        delayMs -> "the producers sent records " + Durations.briefMillis(delayMs)
                                + " after they were due (sendDelay." + metric.name()
                                + "), which is more than the threshold was missed by. Lower linger.ms, or allow for that delay");
    }

    /** Returns empty if Kafka is why the metric is absent: it accepted no record, or the consumers never caught up. */
    private Optional<Notice> whyNotMeasured(Metric metric) {
        Results results = measured.results();
        Optional<String> why = metric.whyAbsent(Measurability.unmetRequirements(
                workload, measured.acks(), !measured.uncheckedTopics().isEmpty()));
        if (why.isEmpty() && metric.path().startsWith("lag.drain") && results.lag() != null) {
            if (LagTracker.fellBehind(
                    results.lag().peakRecords(),
                    results.produce() == null ? 0 : results.produce().recordsPerSecond())) {
                return generatorLimit();
            }
            why = Optional.of(
                    "the consumers never fell behind, so there was no drain to time. Use a rule on lag.peakRecords");
        } else if (why.isEmpty() && metric.requires().contains(Metric.Requirement.Monitoring)) {
            why = Optional.of(
                    measured.workerWarnings().stream()
                                    .anyMatch(warning -> warning.reason().equals(Reason.BrokerMetricsMissing.name()))
                            ? "the brokers' metrics are incomplete. See the warnings"
                            : "not every broker's page has what it needs. The page on bottlenecks in the manual lists the sources");
        } else if (why.isEmpty() && metric.requires().contains(Metric.Requirement.Disruptions)) {
            boolean recovery = metric.blame() == Metric.Blame.Delay;
            if (!measured.disruptions().happened()) {
                why = Optional.of("no broker was disrupted in this step");
            } else if (recovery && new DisruptionOutcome(measured).levelUnknown()) {
                why = Optional.of(
                        "the latency before the first disruption is not known. Raise its at, and use acknowledgements or consumers");
            } else {
                return recovery ? generatorLimit() : Optional.empty();
            }
        } else if (why.isEmpty() && metric.blame() == Metric.Blame.Latency) {
            return generatorLimit();
        }
        return Optional.of(Notice.of(
                Reason.NotMeasured,
                why.orElse(
                        measured.workerWarnings().isEmpty()
                                ? "no worker reported a value for it"
                                : "this run could not measure it. See the warnings")));
    }

    private Optional<Notice> generatorLimit() {
        return brokerThrottleMs() > 0
                ? Optional.empty()
                : overload().map(evidence -> Notice.of(Reason.GeneratorLimited, evidence));
    }

    /** Returns true if all failed sends timed out, mostly while queued behind sends that Kafka kept acknowledging. */
    private boolean expiredInQueue() {
        Results results = measured.results();
        Double stallMs = results.produce() == null ? null : results.produce().longestStallMs();
        return TIMEOUTS.containsAll(measured.failures().keySet())
                && stallMs != null
                && results.ackLatency() != null
                && stallMs < results.ackLatency().maxMs() / 2;
    }

    /** Returns false for a threshold that a perfect generator would have missed too. */
    private boolean achievable(Threshold rule, double limit) {
        return switch (rule.metric().blame()) {
            case Latency ->
                Optional.ofNullable(MetricCatalog.get(rule.metric().section() + ".minMs")
                                .valueIn(measured.results(), null))
                        .filter(best -> rule.comparison().holds(best, limit))
                        .isPresent();
            case Throughput -> !rateReached();
            case FailedSends -> expiredInQueue();
            case Delay -> true;
            case Correctness, Independent -> false;
        };
    }

    private boolean fellShortInPhase(Threshold rule) {
        return rule.metric().blame() == Metric.Blame.Throughput
                && rule.phaseIn(measured.phases())
                        .filter(phase -> phase.produce() != null
                                && phase.targetRecordsPerSecond() != null
                                && phase.produce().recordsPerSecond() < phase.targetRecordsPerSecond() * RATE_REACHED)
                        .isPresent();
    }

    /** A short phase, or the top of a ramp, can exhaust a worker that is idle for most of the window. */
    private Optional<String> outOfCpuIn(StepResult.PhaseResult phase) {
        List<StepResult.Sample> points = measured.series().stream()
                .filter(point -> point.startSeconds() + point.seconds() > phase.startSeconds()
                        && point.startSeconds() < phase.startSeconds() + phase.seconds())
                .toList();
        double available = measured.workers().stream()
                .flatMap(worker -> Stream.ofNullable(worker.generator()))
                .mapToDouble(GeneratorHealth::availableCores)
                .max()
                .orElse(Double.NaN);
        double share = points.stream()
                        .filter(point -> point.cpuCores() >= available * SATURATED)
                        .count()
                / (double) points.size();
        return share >= THROTTLED
                ? Optional.of("a worker used all of its " + Decimals.brief(available) + " CPUs for " + percent(share)
                        + " of the phase " + phase.name() + ". Raise the CPU in " + MORE_RESOURCES)
                : Optional.empty();
    }

    private boolean rateReached() {
        Produce produce = measured.results().produce();
        Double target = produce == null ? null : produce.targetRecordsPerSecond();
        return target != null
                && SustainedRateCheck.achievedRate(
                                measured.results(), measured.groups().size())
                        >= target * RATE_REACHED;
    }

    double brokerThrottleMs() {
        return brokerThrottleMs(measured);
    }

    static double brokerThrottleMs(Measurement measured) {
        return measured.workers().stream()
                .map(StepResult.WorkerResult::generator)
                .filter(Objects::nonNull)
                .mapToDouble(GeneratorHealth::brokerThrottleMs)
                .max()
                .orElse(0);
    }

    /** Returns evidence that a worker was at its own limit for much of the window, with the remedy. */
    Optional<String> overload() {
        return smallBuffer().or(this::outOfCpuOrMemory);
    }

    Optional<String> outOfCpuOrMemory() {
        boolean couldBatch =
                workload.engine() == EngineKind.Client && workload.producers().transaction() == null;
        return first(health ->
                        outOfCpu(health).or(() -> outageExplainsFullMemory() ? Optional.empty() : outOfMemory(health)))
                .map(evidence -> evidence
                        + (couldBatch ? ". To find the cluster's ceiling, engine: Batch needs far less CPU" : ""));
    }

    /** A slow broker also fills the buffer, so waiting for it counts only if the settings alone explain the wait. */
    Optional<String> smallBuffer() {
        return measured.workerWarnings().stream()
                .filter(warning -> warning.reason().equals(Reason.BufferTooSmall.name()) && !outageExplainsFullMemory())
                .findFirst()
                .flatMap(warning -> first(
                        List.of(measured),
                        health -> health.bufferWaitShare() >= WAITING_FOR_BUFFER
                                ? Optional.of("waited for buffer space for " + percent(health.bufferWaitShare())
                                        + " of the window. " + warning.message())
                                : Optional.empty()));
    }

    /** An outage fills the buffers and the heap of a worker that had carried its load. */
    private boolean outageExplainsFullMemory() {
        return measured.disruptions().carriedBefore();
    }

    private static Optional<String> outOfCpu(GeneratorHealth health) {
        if (above(health.throttledShare(), THROTTLED)) {
            return Optional.of("was held back by its CPU limit of " + Decimals.brief(health.availableCores()) + " in "
                    + percent(health.throttledShare()) + " of the window. Raise the CPU limit in " + MORE_RESOURCES);
        } else if (health.cpuCores() >= health.availableCores() * SATURATED) {
            return Optional.of("used " + Decimals.brief(health.cpuCores()) + " of its "
                    + Decimals.brief(health.availableCores()) + " CPUs. Raise the CPU in " + MORE_RESOURCES);
        } else if (above(health.busiestThreadShare(), SATURATED)) {
            return Optional.of("had a thread that ran for " + percent(health.busiestThreadShare())
                    + " of the window. Raise producers.count or consumers.perGroup");
        } else if (above(health.starvedShare(), STARVED)) {
            return Optional.of("had a thread that waited for a CPU for " + percent(health.starvedShare())
                    + " of the window. Give it a quieter machine, or raise the CPU request in " + MORE_RESOURCES);
        }
        return Optional.empty();
    }

    private static Optional<String> outOfMemory(GeneratorHealth health) {
        if (health.gcShare() >= COLLECTING) {
            return Optional.of("spent " + percent(health.gcShare())
                    + " of the window collecting garbage. Raise the memory in " + MORE_RESOURCES);
        }
        return Optional.empty();
    }

    /** Finds a late start or GC pause longer than the margin. GC must also take enough time to move the percentile. */
    private Optional<String> pause(Metric metric, double marginMs) {
        double tail = 1 - LatencyStatistic.valueOf(metric.name()).percentile() / 100;
        return first(health -> {
            if (health.lateStartMs() > marginMs) {
                return Optional.of("learnt of the start " + health.lateStartMs() + "ms late. Set a warmup");
            }
            return health.longestGcMs() > marginMs && health.gcShare() >= tail
                    ? Optional.of("paused for up to " + health.longestGcMs()
                            + "ms to collect garbage. Raise the memory in workers.resources")
                    : Optional.empty();
        });
    }

    private Optional<String> first(Function<GeneratorHealth, Optional<String>> evidence) {
        return first(overlapping, evidence);
    }

    private static Optional<String> first(
            List<Measurement> workloads, Function<GeneratorHealth, Optional<String>> evidence) {
        return workloads.stream()
                .flatMap(each -> each.workers().stream())
                .flatMap(worker -> Optional.ofNullable(worker.generator())
                        .flatMap(evidence)
                        .map(seen -> "worker " + worker.index() + " " + seen)
                        .stream())
                .findFirst();
    }

    private static boolean above(@Nullable Double share, double bound) {
        return share != null && share >= bound;
    }

    private static String percent(@Nullable Double share) {
        return Math.round(100 * Math.min(1, requireNonNullElse(share, 0.0))) + "%";
    }
}
