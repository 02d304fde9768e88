package io.kafkabench.core.summary;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.spec.BaselineSpec;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.merge.RepeatMerger;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.core.spec.SpecIdentity;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Holds the run that thresholds on the baseline are compared with, if there is one yet. */
public record Baseline(RunPlanner planner, @Nullable RunResult run, boolean firstIsGone) {
    public interface Source {
        /** Returns the named benchmark's latest passed run or, if none is named, this benchmark's run {@code own}. */
        Optional<RunResult> baseline(@Nullable String benchmark, @Nullable String own);
    }

    public static Baseline find(RunPlanner planner, List<HistoryEntry> history, Source source) {
        if (planner.thresholds().stream().noneMatch(Threshold::onBaseline)) {
            return new Baseline(planner, null, false);
        }
        String named = named(planner);
        List<HistoryEntry> passed = named != null
                ? List.of()
                : History.passed(History.sinceReset(history, planner.json()), SpecIdentity.workloadHash(planner.json()))
                        .toList();
        Optional<RunResult> first =
                source.baseline(named, passed.isEmpty() ? null : passed.get(0).id());
        Optional<RunResult> oldest = first.or(() -> passed.stream()
                .skip(1)
                .flatMap(entry -> source.baseline(null, entry.id()).stream())
                .findFirst());
        return new Baseline(planner, oldest.orElse(null), first.isEmpty() && !passed.isEmpty());
    }

    /** Returns the baseline's results for a single repeat, because each step is evaluated separately. */
    public @Nullable Results results(int combination) {
        return counterpart(combination)
                .map(each -> each.results() == null
                        ? null
                        : RepeatMerger.perRepeat(each.results(), each.steps().size()))
                .orElse(null);
    }

    /** Returns the same as {@link #results} for each named workload. */
    public Map<String, Results> workloads(int combination) {
        return counterpart(combination)
                .map(each ->
                        RepeatMerger.perRepeat(each.workloads(), each.steps().size()))
                .orElse(Map.of());
    }

    @Nullable
    Capacity capacity(int combination) {
        return counterpart(combination).map(RunResult.Combination::capacity).orElse(null);
    }

    /** A baseline with no sweep applies to every combination. */
    private Optional<RunResult.Combination> counterpart(int combination) {
        return Stream.ofNullable(run)
                .flatMap(each -> each.combinations().stream())
                .filter(each ->
                        each.parameters().isEmpty() || each.parameters().equals(planner.parameters(combination)))
                .findFirst();
    }

    @Nullable
    String name() {
        return run == null || run.status().run() == null
                ? null
                : run.name() + " run " + run.status().run().id();
    }

    Optional<Notice> warning() {
        if (firstIsGone) {
            return Optional.of(Notice.of(
                    Reason.BaselineMissing,
                    "The result of the first passed run is gone, so "
                            + (run == null
                                    ? "rules on the baseline were skipped"
                                    : "the oldest remaining one was used instead")
                            + ". Change baseline.reset to start a new baseline"));
        } else if (run == null) {
            return Optional.ofNullable(named(planner))
                    .map(
                            name -> Notice.of(
                                    Reason.BaselineMissing,
                                    "Benchmark " + name
                                            + " has no passed run in this namespace, so rules on the baseline were skipped. Check the name, and run it first"));
        }
        List<SpecIdentity.Difference> differences =
                SpecIdentity.differences(SpecIdentity.workload(run.spec()), SpecIdentity.workload(planner.json()));
        return differences.isEmpty()
                ? Optional.empty()
                : Optional.of(Notice.of(
                        Reason.BaselineDiffers,
                        "The baseline ran another workload, so the comparison may mislead: "
                                + differences.stream().map(Object::toString).collect(joining("; "))));
    }

    private static @Nullable String named(RunPlanner planner) {
        return Sections.orEmpty(planner.spec().baseline(), BaselineSpec.class).benchmark();
    }
}
