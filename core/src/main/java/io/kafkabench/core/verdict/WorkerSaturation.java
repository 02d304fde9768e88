package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.GeneratorHealth;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.plan.Finding;
import java.util.List;
import java.util.Optional;

/** Finds a worker that had no time to spare, so that records queued up in it for however long. */
record WorkerSaturation(WorkloadEvidence step) {
    private static final String MORE_RESOURCES = "workers.resources, or workers.count";
    static final String MORE_MEMORY = "Raise the memory in " + MORE_RESOURCES;
    static final String QUIETER_MACHINE = "Give the worker a quieter machine, or raise the CPU in " + MORE_RESOURCES;

    private static final double THROTTLED = 0.5;
    private static final double ALL_CPUS = 0.9;
    private static final double NEVER_IDLE = 0.85;
    private static final double COLLECTING = 0.1;
    private static final double WAITING_FOR_BUFFER = 0.1;
    private static final double OF_A_PHASE = 0.25;

    /** A short workload can exhaust a worker that is idle on average, so all that ran at the same time count. */
    Optional<Finding> on(Side side) {
        boolean couldBatch = step.workload().engine() == EngineKind.Client
                && step.workload().producers().transaction() == null
                && !step.workload().isShare();
        return step.overlapping().stream()
                .flatMap(each -> each.workers().stream())
                .flatMap(worker -> Optional.ofNullable(worker.generator())
                        .flatMap(health -> of(health, side))
                        .map(seen -> seen.after("worker " + worker.index() + " "))
                        .stream())
                .findFirst()
                .map(seen -> new Finding(
                        seen.reason(),
                        seen.evidence(),
                        seen.advice()
                                + (couldBatch
                                        ? ". To find the cluster's ceiling, engine: Batch needs far less CPU"
                                        : "")));
    }

    private Optional<Finding> of(GeneratorHealth health, Side side) {
        double throttled = requireNonNullElse(health.throttledShare(), 0.0);
        double busy = Math.max(
                side.has(Side.Producers) ? requireNonNullElse(health.producerBusyShare(), 0.0) : 0,
                side.has(Side.Consumers) ? requireNonNullElse(health.consumerBusyShare(), 0.0) : 0);
        double starved = requireNonNullElse(health.starvedShare(), 0.0);
        if (throttled >= THROTTLED) {
            return found(
                    "was held back by its CPU limit of " + Decimals.brief(health.availableCores()) + " in "
                            + Decimals.percent(throttled) + " of the window",
                    "Raise the CPU limit in " + MORE_RESOURCES);
        } else if (health.gcShare() >= COLLECTING
                && busy + health.gcShare() >= NEVER_IDLE
                && !outageExplainsFullMemory()) {
            return found(
                    "spent " + Decimals.percent(health.gcShare()) + " of the window collecting garbage", MORE_MEMORY);
        } else if (health.cpuCores() >= health.availableCores() * ALL_CPUS) {
            return found(
                    "used " + Decimals.brief(health.cpuCores()) + " of its " + Decimals.brief(health.availableCores())
                            + " CPUs",
                    "Raise the CPU in " + MORE_RESOURCES);
        } else if (busy < NEVER_IDLE) {
            return Optional.empty();
        }
        return starved >= busy / 3
                ? found(
                        "had a thread that was never idle, and waited for a CPU for " + Decimals.percent(starved)
                                + " of the window",
                        QUIETER_MACHINE)
                : found(
                        "had a thread that was busy for " + Decimals.percent(busy) + " of the window",
                        "Raise producers.count or consumers.perGroup");
    }

    /** A short phase, or the top of a ramp, can exhaust a worker that is idle for most of the window. */
    Optional<Finding> in(StepResult.PhaseResult phase) {
        List<StepResult.Sample> points = step.measured().series().stream()
                .filter(point -> point.startSeconds() + point.seconds() > phase.startSeconds()
                        && point.startSeconds() < phase.startSeconds() + phase.seconds())
                .toList();
        double available =
                step.health().mapToDouble(GeneratorHealth::availableCores).max().orElse(Double.NaN);
        double share = points.stream()
                        .filter(point -> point.cpuCores() >= available * ALL_CPUS)
                        .count()
                / (double) points.size();
        return share >= OF_A_PHASE
                ? found(
                        "a worker used all of its " + Decimals.brief(available) + " CPUs for " + Decimals.percent(share)
                                + " of the phase " + phase.name(),
                        "Raise the CPU in " + MORE_RESOURCES)
                : Optional.empty();
    }

    /** A slow broker also fills the buffer, so waiting for it counts only if the settings alone explain the wait. */
    Optional<Finding> smallBuffer() {
        return step.bufferWaitShare() >= WAITING_FOR_BUFFER
                        && !outageExplainsFullMemory()
                        && step.measured().workerWarning(Reason.BufferTooSmall).isPresent()
                ? found(
                        "a producer waited for buffer space for " + Decimals.percent(step.bufferWaitShare())
                                + " of the window, because its batches do not fit",
                        BottleneckRules.MORE_BUFFER)
                : Optional.empty();
    }

    /** An outage fills the buffers and the heap of a worker that had carried its load. */
    private boolean outageExplainsFullMemory() {
        return step.measured().disruptions().carriedBefore();
    }

    private static Optional<Finding> found(String evidence, String advice) {
        return Optional.of(new Finding(Reason.GeneratorLimited, evidence, advice));
    }
}
