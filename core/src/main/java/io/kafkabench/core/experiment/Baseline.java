package io.kafkabench.core.experiment;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.spec.BaselineSpec;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.merge.RepeatMerger;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.verdict.StepBaseline;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the run that thresholds on the baseline are compared with.
 *
 * @param whyMissing set if there should be such a run and there is none. Otherwise a run with no baseline is the first.
 */
public record Baseline(
        RunPlanner planner,
        @Nullable RunResult run,
        @Nullable String whyMissing) {
    public interface Source {
        /** Returns the named benchmark's latest passed run or, if none is named, this benchmark's run {@code own}. */
        Optional<RunResult> baseline(@Nullable String benchmark, @Nullable String own);
    }

    /** {@code benchmark} is the name of the benchmark that is running. */
    public static Baseline find(RunPlanner planner, String benchmark, List<HistoryEntry> history, Source source) {
        if (planner.thresholds().stream().noneMatch(Threshold::onBaseline)) {
            return new Baseline(planner, null, null);
        }
        String named =
                Sections.orEmpty(planner.spec().baseline(), BaselineSpec.class).benchmark();
        Optional<HistoryEntry> first = named != null
                ? Optional.empty()
                : History.baseline(
                        History.sinceReset(history, planner.json()), SpecIdentity.workloadHash(planner.json()));
        Optional<RunResult> run =
                source.baseline(named, first.map(HistoryEntry::id).orElse(null));
        if (run.isPresent()
                || (named == null
                        ? first.isEmpty()
                        : named.equals(benchmark)
                                && history.stream().noneMatch(entry -> entry.phase() == Phase.Passed))) {
            return new Baseline(planner, run.orElse(null), null);
        }
        return new Baseline(
                planner,
                null,
                named != null
                        ? "spec.baseline.benchmark: \"" + named
                                + "\" has no passed run in this namespace whose result can be read. Check the name, run that benchmark first, and then change spec.rerun"
                        : "The result of the baseline, run "
                                + first.orElseThrow().id()
                                + ", is gone or cannot be read. Change baseline.reset to start a new baseline");
    }

    /** Returns why a threshold cannot be compared with the baseline, or empty if all can. */
    public Optional<String> whyUnusable() {
        if (run == null) {
            return Optional.ofNullable(whyMissing);
        }
        for (Candidate candidate : planner.candidates()) {
            StepBaseline step = of(candidate);
            for (Threshold rule : planner.thresholds()) {
                if (rule.onBaseline() && rule.metric().valueIn(step.of(rule.workload()), capacity(candidate)) == null) {
                    return Optional.of(rule.text() + " cannot be checked, because the baseline has no value for it"
                            + (planner.isSweep() ? " at " + candidate.name() : "")
                            + ". Use a baseline that measured it, or change baseline.reset to start a new one");
                }
            }
        }
        return Optional.empty();
    }

    /** Returns the baseline's results for a single repeat, because each step is evaluated separately. */
    public StepBaseline of(Candidate candidate) {
        return counterpart(candidate)
                .map(each -> new StepBaseline(
                        each.results() == null
                                ? null
                                : RepeatMerger.perRepeat(
                                        each.results(), each.steps().size()),
                        RepeatMerger.perRepeat(each.workloads(), each.steps().size()),
                        false))
                .orElse(new StepBaseline(null, Map.of(), beingCreated()));
    }

    boolean beingCreated() {
        return run == null && whyMissing == null;
    }

    @Nullable
    Capacity capacity(Candidate candidate) {
        return counterpart(candidate).map(RunResult.Combination::capacity).orElse(null);
    }

    /** A baseline with no sweep applies to every combination. */
    private Optional<RunResult.Combination> counterpart(Candidate candidate) {
        return Stream.ofNullable(run)
                .flatMap(each -> each.combinations().stream())
                .filter(each -> each.parameters().isEmpty() || each.parameters().equals(candidate.parameters()))
                .findFirst();
    }

    public @Nullable String name() {
        return run == null || run.status().run() == null
                ? null
                : run.name() + " run " + run.status().run().id();
    }

    public Optional<Notice> warning() {
        if (run == null) {
            return Optional.empty();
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
}
