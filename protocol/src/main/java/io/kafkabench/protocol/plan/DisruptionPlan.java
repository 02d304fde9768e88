package io.kafkabench.protocol.plan;

import io.kafkabench.api.spec.DisruptionAction;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Describes one disruption of a step.
 *
 * @param at the time after the window opens
 * @param broker absent for the busiest broker, and for a rolling restart
 * @param duration how long an embedded broker stays down or frozen
 */
public record DisruptionPlan(
        Duration at, DisruptionAction action, @Nullable Integer broker, Duration duration) {}
