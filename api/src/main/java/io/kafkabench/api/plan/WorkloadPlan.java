package io.kafkabench.api.plan;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Describes one of a step's named workloads.
 *
 * @param of the workload whose topics it replays
 * @param plan the workload as a step of its own, whose window opens {@code startAfter} later than the step's
 */
public record WorkloadPlan(
        String name, Duration startAfter, @Nullable String of, StepPlan plan) {}
