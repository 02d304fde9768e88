package io.kafkabench.worker.stats;

import io.kafkabench.protocol.report.DisruptionEffects;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/** Records when a worker's clients stalled, when they saw gaps and repeats, and when partitions changed hands. Its size is bounded. Thread-safe. */
public final class DisruptionLog {
    private static final long SECOND = 1_000_000_000;
    private static final int MAX_INTERVALS = 1024;
    private static final int MAX_ENTRIES = 2000;

    private final long intervalNanos;

    /** For each interval of the step, the length and the end of the longest stall that ended in it. */
    private final AtomicLongArray stallNanos = new AtomicLongArray(MAX_INTERVALS);

    private final long[] stallEnds = new long[MAX_INTERVALS];
    private final List<DisruptionEffects.Gap> gaps = new ArrayList<>();
    private final List<DisruptionEffects.Repeats> repeats = new ArrayList<>();

    private final List<DisruptionEffects.Handover> handovers = new ArrayList<>();
    private final List<DisruptionEffects.Generation> generations = new ArrayList<>();

    DisruptionLog(Duration step) {
        this.intervalNanos = Math.max(SECOND, step.toNanos() / MAX_INTERVALS + 1);
    }

    /** This runs for every acknowledgement, so it takes the lock only for a new longest stall. */
    void stalled(long nanos, long now) {
        int interval = (int) Math.max(0, Math.min(MAX_INTERVALS - 1, now / intervalNanos));
        if (nanos > stallNanos.getPlain(interval)) {
            synchronized (this) {
                if (nanos > stallNanos.get(interval)) {
                    stallNanos.set(interval, nanos);
                    stallEnds[interval] = now;
                }
            }
        }
    }

    synchronized void gap(DisruptionEffects.Gap gap) {
        if (gaps.size() < MAX_ENTRIES) {
            gaps.add(gap);
        }
    }

    synchronized void handover(DisruptionEffects.Handover handover) {
        if (handovers.size() < DisruptionEffects.MAX_HANDOVERS) {
            handovers.add(handover);
        }
    }

    synchronized void generation(DisruptionEffects.Generation seen) {
        if (generations.size() < MAX_ENTRIES
                && generations.stream().noneMatch(each -> each.group() == seen.group() && each.id() >= seen.id())) {
            generations.add(seen);
        }
    }

    synchronized void repeated(long duplicated, long outOfOrder, long now) {
        int last = repeats.size() - 1;
        if (last >= 0 && now - repeats.get(last).seenNanos() < SECOND) {
            DisruptionEffects.Repeats recent = repeats.get(last);
            repeats.set(
                    last,
                    new DisruptionEffects.Repeats(
                            recent.seenNanos(), recent.duplicated() + duplicated, recent.outOfOrder() + outOfOrder));
        } else if (repeats.size() < MAX_ENTRIES) {
            repeats.add(new DisruptionEffects.Repeats(now, duplicated, outOfOrder));
        }
    }

    public synchronized DisruptionEffects effects() {
        return new DisruptionEffects(
                IntStream.range(0, MAX_INTERVALS)
                        .filter(interval -> stallNanos.get(interval) > 0)
                        .mapToObj(interval -> new DisruptionEffects.Stall(
                                stallEnds[interval] - stallNanos.get(interval), stallEnds[interval]))
                        .toList(),
                List.copyOf(gaps),
                List.copyOf(repeats),
                List.copyOf(handovers),
                List.copyOf(generations));
    }
}
