package io.kafkabench.core.summary;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.HistoryEntryBuilder;
import io.kafkabench.api.status.Phase;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The latest runs, newest first. */
public final class History {
    private static final int DEFAULT_LIMIT = 10;
    private static final int MAX_LIMIT = 30;

    private History() {}

    /** The first passed run of a workload. Holding each run against the first, not the last, shows slow drift. */
    static Optional<HistoryEntry> baseline(List<HistoryEntry> history, String workload) {
        return passed(history, workload).findFirst();
    }

    /** Oldest first. */
    static Stream<HistoryEntry> passed(List<HistoryEntry> history, String workload) {
        return history.stream()
                .filter(entry ->
                        entry.phase() == Phase.Passed && entry.workload().equals(workload))
                .sorted(Comparator.comparingInt(HistoryEntry::number));
    }

    public static List<HistoryEntry> add(List<HistoryEntry> history, HistoryEntry latest, JsonNode spec) {
        List<HistoryEntry> all = Stream.concat(
                        Stream.of(latest),
                        history.stream().filter(entry -> !entry.id().equals(latest.id())))
                .toList();
        // A spec that was refused is not the current workload, and must not cost the real one its baseline.
        String workload = all.stream()
                .filter(entry -> entry.phase() == Phase.Passed)
                .findFirst()
                .orElse(latest)
                .workload();
        Optional<HistoryEntry> baseline = baseline(all, latest.workload()).or(() -> baseline(all, workload));
        int limit = Math.max(1, Math.min(MAX_LIMIT, spec.path("historyLimit").asInt(DEFAULT_LIMIT)));
        // An edit may yet be reverted, and another benchmark may be held against this one's latest pass.
        Set<HistoryEntry> pinned = Stream.concat(
                        all.stream().limit(limit).flatMap(entry -> baseline(all, entry.workload()).stream()),
                        all.stream()
                                .filter(entry -> entry.phase() == Phase.Passed)
                                .limit(1))
                .collect(Collectors.toSet());
        List<HistoryEntry> kept = new ArrayList<>();
        for (int i = 0; i < all.size(); i++) {
            HistoryEntry entry = all.get(i);
            boolean isBaseline = baseline.filter(entry::equals).isPresent();
            if (i < limit || isBaseline || pinned.contains(entry)) {
                kept.add(HistoryEntryBuilder.builder(entry).baseline(isBaseline).build());
            }
        }
        return kept;
    }
}
