package io.kafkabench.core.run;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.spec.BaselineSpec;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.plan.Campaign;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.verdict.Threshold;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The run that thresholds on the baseline are held against, if there is one yet. */
record Baseline(Campaign campaign, @Nullable RunResult run) {

    static Baseline find(Draft draft, Campaign campaign) {
        if (campaign.thresholds().stream().noneMatch(Threshold::onBaseline)) {
            return new Baseline(campaign, null);
        }
        BaselineSpec named = campaign.spec().baseline();
        String own = History.baseline(draft.history, SpecIdentity.workloadHash(campaign.json()))
                .map(HistoryEntry::id)
                .orElse(null);
        return new Baseline(
                campaign,
                draft.platform
                        .baseline(named == null ? null : named.benchmark(), own)
                        .orElse(null));
    }

    @Nullable
    Results results(int combination) {
        return counterpart(combination).map(RunResult.Combination::results).orElse(null);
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
        if (run == null) {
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
