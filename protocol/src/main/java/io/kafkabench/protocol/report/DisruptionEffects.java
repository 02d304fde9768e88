package io.kafkabench.protocol.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds what one worker's clients saw and when, in a step with disruptions. Times are in nanoseconds after the window
 * opened. Each list is bounded, so the gaps and the repeats may be incomplete.
 */
public record DisruptionEffects(
        List<Stall> stalls,
        List<Gap> gaps,
        List<Repeats> repeats,
        List<Handover> handovers,
        List<Generation> generations) {
    /** A list of this many handovers is incomplete. */
    public static final int MAX_HANDOVERS = 10_000;

    public static final DisruptionEffects NONE =
            new DisruptionEffects(List.of(), List.of(), List.of(), List.of(), List.of());

    /** A consumer stopped reading a partition before this offset or, if {@code dueNanos} is set, began with the record at this offset that was due then. */
    public record Handover(
            long nanos,
            int group,
            int partition,
            long offset,
            @Nullable Long dueNanos) {}

    /** A consumer first saw this generation of its group, which rises with each rebalance. */
    public record Generation(long nanos, int group, int id) {}

    /** A producer had records pending for a partition, and none was acknowledged. */
    public record Stall(long startNanos, long endNanos) {}

    /** A consumer received this sequence number without the one before it. */
    public record Gap(long seenNanos, int group, int partition, int producer, long sequence) {}

    /** Counts the records that came again or out of order within about a second. */
    public record Repeats(long seenNanos, long duplicated, long outOfOrder) {}
}
