package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.GeneratorHealth;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.merge.Measurement;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads from a worker's own monitoring whether it ran out of CPU or memory, and words the evidence and the remedy. */
final class WorkerOverload {
    private static final double THROTTLED = 0.25;
    private static final double SATURATED = 0.9;
    private static final double STARVED = 0.5;
    private static final double COLLECTING = 0.1;
    private static final String MORE_RESOURCES = "workers.resources, or workers.count";

    private WorkerOverload() {}

    /** A short phase, or the top of a ramp, can exhaust a worker that is idle for most of the window. */
    static Optional<String> outOfCpuIn(Measurement measured, StepResult.PhaseResult phase) {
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

    static Optional<String> outOfCpu(GeneratorHealth health) {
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

    static Optional<String> outOfMemory(GeneratorHealth health) {
        if (health.gcShare() >= COLLECTING) {
            return Optional.of("spent " + percent(health.gcShare())
                    + " of the window collecting garbage. Raise the memory in " + MORE_RESOURCES);
        }
        return Optional.empty();
    }

    static String percent(@Nullable Double share) {
        return Math.round(100 * Math.min(1, requireNonNullElse(share, 0.0))) + "%";
    }

    private static boolean above(@Nullable Double share, double bound) {
        return share != null && share >= bound;
    }
}
