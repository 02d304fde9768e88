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
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.LagTracker;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.metric.LatencyStatistic;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.Measurability;
import io.kafkabench.core.plan.Pacing;
import io.kafkabench.core.plan.Workload;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Decides whether the load generator, and not Kafka, is the reason for a poor result. */
final class GeneratorAnalysis {
    private static final double RATE_REACHED = 0.99;
    private static final double WAITING_FOR_BUFFER = 0.1;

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
        } else if (rule.metric().section().equals("sendDelay") && !producersWaitedForKafka()) {
            return Optional.of(
                    Notice.of(
                            Reason.GeneratorLimited,
                            overload()
                                    .orElse(
                                            "the producers never waited for Kafka, so the delay is their own. Lower linger.ms, or give the workers more CPU")));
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
                .or(() -> rule.phaseIn(measured.phases()).flatMap(phase -> WorkerOverload.outOfCpuIn(measured, phase)))
                .or(() ->
                        rule.metric().blame() == Metric.Blame.Latency ? pause(rule.metric(), margin) : Optional.empty())
                .or(() -> sendDelay(rule.metric(), margin))
                .map(evidence -> Notice.of(Reason.GeneratorLimited, evidence));
    }

    /** A producer waits for Kafka when its buffer is full, and for each commit. */
    private boolean producersWaitedForKafka() {
        return brokerThrottleMs() > 0
                || workload.producers().transaction() != null
                || measured.workers().stream()
                        .map(StepResult.WorkerResult::generator)
                        .anyMatch(health -> health != null && health.bufferWaitShare() > 0);
    }

    /** A longer delay than pacing adds is not evidence, since a slow broker also holds up the producer. */
    private Optional<String> sendDelay(Metric metric, double marginMs) {
        if (!Set.of("ackLatency", "endToEndLatency", "sendDelay").contains(metric.section())) {
            return Optional.empty();
        }
        return Optional.ofNullable(
                        MetricCatalog.get("sendDelay." + metric.name()).valueIn(measured.results(), null))
                .filter(delayMs -> marginMs < Math.min(delayMs, Pacing.MAX_DELAY_NANOS / 1e6))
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
        return first(health -> WorkerOverload.outOfCpu(health)
                        .or(() -> outageExplainsFullMemory() ? Optional.empty() : WorkerOverload.outOfMemory(health)))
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
                                ? Optional.of("waited for buffer space for "
                                        + WorkerOverload.percent(health.bufferWaitShare()) + " of the window. "
                                        + warning.message())
                                : Optional.empty()));
    }

    /** An outage fills the buffers and the heap of a worker that had carried its load. */
    private boolean outageExplainsFullMemory() {
        return measured.disruptions().carriedBefore();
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
}
