package io.kafkabench.core.experiment;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.HistoryEntryBuilder;
import io.kafkabench.api.status.Phase;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Maintains the list of the latest runs, newest first. */
public final class History {
    private static final int DEFAULT_LIMIT = 10;
    private static final int MAX_LIMIT = 30;

    private static final int BASELINE_RUNS = 5;

    private History() {}

    /** Returns a workload's first passed runs, oldest first. Several show its noise, and comparing with the first ones reveals slow drift. */
    static Stream<HistoryEntry> baseline(List<HistoryEntry> history, String workload) {
        return history.stream()
                .filter(entry -> canBeBaseline(entry) && entry.workload().equals(workload))
                .sorted(Comparator.comparingInt(HistoryEntry::number))
                .limit(BASELINE_RUNS);
    }

    public static boolean canBeBaseline(HistoryEntry entry) {
        return entry.phase() == Phase.Passed && entry.clusterChanged() == null;
    }

    /** Returns the runs since {@code baseline.reset} took the value that it has in this spec. */
    static List<HistoryEntry> sinceReset(List<HistoryEntry> history, JsonNode spec) {
        if (history.isEmpty() || !Objects.equals(history.get(0).baselineReset(), reset(spec))) {
            return List.of();
        }
        int since = requireNonNullElse(history.get(0).baselineSince(), 0);
        return history.stream().filter(entry -> entry.number() >= since).toList();
    }

    private static @Nullable String reset(JsonNode spec) {
        return spec.path("baseline").hasNonNull("reset")
                ? spec.at("/baseline/reset").asText()
                : null;
    }

    /** Adds a run, and drops those that are no longer needed. {@code spec} is the benchmark's present spec, and {@code ran} is the run's. */
    public static List<HistoryEntry> add(List<HistoryEntry> history, HistoryEntry run, JsonNode ran, JsonNode spec) {
        boolean wasReset = !history.isEmpty() && sinceReset(history, ran).isEmpty();
        HistoryEntry latest = HistoryEntryBuilder.builder(run)
                .baselineReset(reset(ran))
                .baselineSince(
                        wasReset
                                ? Integer.valueOf(run.number())
                                : history.isEmpty() ? null : history.get(0).baselineSince())
                .build();
        List<HistoryEntry> all = Stream.concat(
                        Stream.of(latest),
                        history.stream().filter(entry -> !entry.id().equals(latest.id())))
                .toList();
        // A refused spec is not the current workload, so it must not cause the real workload's baseline to be dropped.
        String workload = all.stream()
                .filter(entry -> entry.phase() == Phase.Passed)
                .findFirst()
                .orElse(latest)
                .workload();
        List<HistoryEntry> candidates = sinceReset(all, ran);
        // One run without the threshold, or one of another workload, must not cost the baseline its runs.
        boolean compares = (ran.path("thresholds").toString().contains("baseline")
                        && !ran.path("baseline").has("benchmark"))
                || history.stream().filter(HistoryEntry::baseline).count() > 1;
        Stream<HistoryEntry> ofLatestWorkloads = all.stream()
                .filter(History::canBeBaseline)
                .map(HistoryEntry::workload)
                .distinct()
                .limit(compares ? 2 : 0)
                .flatMap(each -> baseline(candidates, each));
        Set<HistoryEntry> baseline = baseline(
                        candidates,
                        baseline(candidates, latest.workload()).findAny().isPresent() ? latest.workload() : workload)
                .limit(compares ? BASELINE_RUNS : 1)
                .collect(Collectors.toSet());
        int limit = Math.max(1, Math.min(MAX_LIMIT, spec.path("historyLimit").asInt(DEFAULT_LIMIT)));
        // Keep each workload's first pass, since an edit may be reverted, and the latest pass, which others may use.
        Set<HistoryEntry> pinned = Stream.concat(
                        all.stream()
                                .limit(limit)
                                .flatMap(entry ->
                                        baseline(candidates, entry.workload()).limit(1)),
                        Stream.concat(
                                ofLatestWorkloads,
                                all.stream().filter(History::canBeBaseline).limit(1)))
                .collect(Collectors.toSet());
        List<HistoryEntry> kept = new ArrayList<>();
        for (int i = 0; i < all.size(); i++) {
            HistoryEntry entry = all.get(i);
            boolean isBaseline = baseline.contains(entry);
            if (i < limit || isBaseline || pinned.contains(entry)) {
                kept.add(HistoryEntryBuilder.builder(entry).baseline(isBaseline).build());
            }
        }
        return kept;
    }
}
