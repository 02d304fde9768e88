package io.kafkabench.core.run;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.spec.BaselineSpec;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.merge.Pool;
import io.kafkabench.core.plan.Campaign;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.verdict.Threshold;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The run that thresholds on the baseline are held against, if there is one yet. */
record Baseline(Campaign campaign, @Nullable RunResult run, boolean firstIsGone) {

    static Baseline find(Draft draft, Campaign campaign) {
        if (campaign.thresholds().stream().noneMatch(Threshold::onBaseline)) {
            return new Baseline(campaign, null, false);
        }
        BaselineSpec named = campaign.spec().baseline();
        List<HistoryEntry> passed = named != null
                ? List.of()
                : History.passed(draft.history, SpecIdentity.workloadHash(campaign.json()))
                        .toList();
        Optional<RunResult> first = draft.platform.baseline(
                named == null ? null : named.benchmark(),
                passed.isEmpty() ? null : passed.get(0).id());
        Optional<RunResult> oldest = first.or(() -> passed.stream()
                .skip(1)
                .flatMap(entry -> draft.platform.baseline(null, entry.id()).stream())
                .findFirst());
        return new Baseline(campaign, oldest.orElse(null), first.isEmpty() && !passed.isEmpty());
    }

    /** As one step would have them, since each step is judged by itself. */
    @Nullable
    Results results(int combination) {
        return counterpart(combination)
                .map(each -> each.results() == null
                        ? null
                        : Pool.perRepeat(each.results(), each.steps().size()))
                .orElse(null);
    }

    @Nullable
    Capacity capacity(int combination) {
        return counterpart(combination).map(RunResult.Combination::capacity).orElse(null);
    }

    /** A baseline with no sweep stands for every combination. */
    private Optional<RunResult.Combination> counterpart(int combination) {
        return Stream.ofNullable(run)
                .flatMap(each -> each.combinations().stream())
                .filter(each ->
                        each.parameters().isEmpty() || each.parameters().equals(campaign.parameters(combination)))
                .findFirst();
    }

    @Nullable
    String name() {
        return run == null || run.status().run() == null
                ? null
                : run.name() + " run " + run.status().run().id();
    }

    Optional<Notice> warning() {
        BaselineSpec named = campaign.spec().baseline();
        if (firstIsGone) {
            return Optional.of(Notice.of(
                    Reason.BaselineMissing,
                    "The result of the first passed run is gone, so "
                            + (run == null ? "rules on the baseline were skipped" : "the oldest that is left stood in")
                            + ". Delete the benchmark and apply it again for a lasting baseline"));
        } else if (run == null) {
            return Optional.ofNullable(named)
                    .map(
                            spec -> Notice.of(
                                    Reason.BaselineMissing,
                                    "Benchmark " + spec.benchmark()
                                            + " has no passed run in this namespace, so rules on the baseline were skipped. Check the name, and run it first"));
        }
        List<SpecIdentity.Difference> differences =
                SpecIdentity.differences(SpecIdentity.workload(run.spec()), SpecIdentity.workload(campaign.json()));
        return differences.isEmpty()
                ? Optional.empty()
                : Optional.of(Notice.of(
                        Reason.BaselineDiffers,
                        "The baseline ran another workload, so the comparison may mislead: "
                                + differences.stream().map(Object::toString).collect(joining("; "))));
    }
}
