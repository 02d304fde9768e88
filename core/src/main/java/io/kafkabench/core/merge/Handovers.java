package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.DisruptionResultBuilder;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.report.DisruptionEffects;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out what a disruption of consumers did to one workload, from when each consumer stopped and began to read each partition. */
final class Handovers {
    private final Map<List<Integer>, List<DisruptionEffects.Handover>> byPartition = new HashMap<>();
    private final List<DisruptionEffects.Generation> generations = new ArrayList<>();
    private boolean complete = true;

    /** Holds the time from one consumer's last record until the next one's first, which is absent if none came. */
    private record Pause(DisruptionEffects.Handover stop, Optional<DisruptionEffects.Handover> start) {}

    void add(DisruptionEffects effects) {
        complete &= effects.handovers().size() < DisruptionEffects.MAX_HANDOVERS;
        effects.handovers()
                .forEach(each -> byPartition
                        .computeIfAbsent(List.of(each.group(), each.partition()), unused -> new ArrayList<>())
                        .add(each));
        generations.addAll(effects.generations());
    }

    private Stream<Pause> pauses(long from, long to) {
        return byPartition.values().stream()
                .flatMap(own -> own.stream()
                        .filter(stop -> stop.dueNanos() == null && stop.nanos() >= from && stop.nanos() < to)
                        .map(stop -> new Pause(
                                stop,
                                own.stream()
                                        .filter(start -> start.dueNanos() != null && start.nanos() >= stop.nanos())
                                        .min(Comparator.comparingLong(DisruptionEffects.Handover::nanos)))));
    }

    /** A partition that was never read again paused for an unknown time, unless it had nothing to read. */
    void addTo(DisruptionResultBuilder result, long from, long to, boolean allRead) {
        List<Pause> pauses = pauses(from, to).toList();
        result.rebalances(generations.stream()
                .map(DisruptionEffects.Generation::group)
                .distinct()
                .mapToLong(group -> generation(group, to) - generation(group, from))
                .max()
                .orElse(0));
        if (complete) {
            result.partitionsPaused(pauses.stream()
                    .map(each -> List.of(each.stop.group(), each.stop.partition()))
                    .distinct()
                    .count());
        }
        if (complete && (allRead || pauses.stream().allMatch(each -> each.start.isPresent()))) {
            result.pausedSeconds(Decimals.round(
                    pauses.stream()
                                    .flatMap(each -> each
                                            .start
                                            .map(start -> start.nanos()
                                                    - Math.max(each.stop.nanos(), requireNonNull(start.dueNanos())))
                                            .stream())
                                    .reduce(0L, Math::max)
                            / 1e9,
                    3));
        }
    }

    private int generation(int group, long before) {
        return generations.stream()
                .filter(each -> each.group() == group && each.nanos() < before)
                .mapToInt(DisruptionEffects.Generation::id)
                .max()
                .orElse(0);
    }

    /** Returns the records that the next consumer of a partition read again, by the time at which the earlier one stopped. */
    Map<Long, Long> repeatsByTime() {
        // A partition may be given up several times before it is read again.
        return pauses(Long.MIN_VALUE, Long.MAX_VALUE)
                .filter(each -> each.start.isPresent())
                .collect(Collectors.toMap(
                        Pause::start,
                        each -> each,
                        BinaryOperator.maxBy(Comparator.comparingLong((Pause each) -> each.stop.offset())
                                .thenComparingLong(each -> -each.stop.nanos()))))
                .values()
                .stream()
                .collect(Collectors.groupingBy(
                        each -> each.stop.nanos(),
                        Collectors.summingLong(each -> Math.max(
                                0, each.stop.offset() - each.start.orElseThrow().offset()))));
    }
}
