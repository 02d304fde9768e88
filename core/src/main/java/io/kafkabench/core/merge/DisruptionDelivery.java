package io.kafkabench.core.merge;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.DisruptionResultBuilder;
import io.kafkabench.protocol.report.DisruptionEffects;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** Shares a step's lost, duplicated and reordered records among its disruptions, by the time at which consumers noticed them. */
record DisruptionDelivery(List<DisruptionEffects.Repeats> repeats, Handovers handovers) {
    void addTo(List<DisruptionResultBuilder> results, List<Long> starts, Delivery total, Map<Long, Long> losses) {
        if (total.lost() != null) {
            share(
                    total.lost(),
                    losses,
                    starts,
                    (index, records) -> results.get(index).lost(records));
        }
        Map<Long, Long> duplicates = new HashMap<>(repeatsByTime(DisruptionEffects.Repeats::duplicated));
        handovers.repeatsByTime().forEach((time, records) -> duplicates.merge(time, records, Long::sum));
        share(
                total.duplicated(),
                duplicates,
                starts,
                (index, records) -> results.get(index).duplicated(records));
        if (total.outOfOrder() != null) {
            share(
                    total.outOfOrder(),
                    repeatsByTime(DisruptionEffects.Repeats::outOfOrder),
                    starts,
                    (index, records) -> results.get(index).outOfOrder(records));
        }
    }

    private Map<Long, Long> repeatsByTime(ToLongFunction<DisruptionEffects.Repeats> records) {
        return repeats.stream()
                .collect(Collectors.groupingBy(DisruptionEffects.Repeats::seenNanos, Collectors.summingLong(records)));
    }

    /**
     * Gives each disruption the records that were noticed between it and the next. The only disruption of a step gets
     * them all. With several, and records whose time is not known, none gets a count.
     */
    private static void share(long total, Map<Long, Long> byTime, List<Long> starts, BiConsumer<Integer, Long> assign) {
        if (starts.size() == 1) {
            assign.accept(0, total);
        } else if (byTime.values().stream().mapToLong(Long::longValue).sum() == total) {
            NavigableMap<Long, Long> ordered = new TreeMap<>(byTime);
            for (int i = 0; i < starts.size(); i++) {
                long from = starts.get(i);
                long to = i + 1 < starts.size() ? Math.max(from, starts.get(i + 1)) : Long.MAX_VALUE;
                assign.accept(
                        i,
                        ordered.subMap(from, to).values().stream()
                                .mapToLong(Long::longValue)
                                .sum());
            }
        }
    }
}
