package io.kafkabench.protocol.report;

import java.util.List;

/**
 * Holds what one worker's clients saw and when, in a step with disruptions. Times are in nanoseconds after the window
 * opened. Each list is bounded, so the gaps and the repeats may be incomplete.
 */
public record DisruptionEffects(List<Stall> stalls, List<Gap> gaps, List<Repeats> repeats) {
    public static final DisruptionEffects NONE = new DisruptionEffects(List.of(), List.of(), List.of());

    /** A producer had records pending for a partition, and none was acknowledged. */
    public record Stall(long startNanos, long endNanos) {}

    /** A consumer received this sequence number without the one before it. */
    public record Gap(long seenNanos, int group, int partition, int producer, long sequence) {}

    /** Counts the records that came again or out of order within about a second. */
    public record Repeats(long seenNanos, long duplicated, long outOfOrder) {}
}
