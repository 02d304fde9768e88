package io.kafkabench.core.experiment;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.SearchRange;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.report.FinishedStep;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Searches each candidate's capacity. */
record Searches(RunPlanner planner, Baseline baseline) implements Experiment {
    @Override
    public Optional<Trial> next(List<FinishedStep> finished) {
        return planner.candidates().stream()
                .skip(
                        finished.isEmpty()
                                ? 0
                                : finished.get(finished.size() - 1).trial().candidate())
                .flatMap(each -> {
                    List<CapacitySearch.Attempt> attempts = attempts(finished, each);
                    return search(each).next(attempts).stream()
                            .mapToObj(rate -> new Trial(each.index(), attempts.size(), rate));
                })
                .findFirst();
    }

    @Override
    public boolean nextIsLast(List<FinishedStep> finished) {
        return false;
    }

    @Override
    public boolean hasSteps() {
        return true;
    }

    private CapacitySearch search(Candidate candidate) {
        SearchRange range = planner.searchRange(candidate);
        return new CapacitySearch(range.minRate(), range.maxRate(), range.precision());
    }

    private static List<CapacitySearch.Attempt> attempts(List<FinishedStep> finished, Candidate candidate) {
        return finished.stream()
                .filter(step -> step.trial().candidate() == candidate.index())
                .map(step -> new CapacitySearch.Attempt(
                        requireNonNull(step.trial().rate()),
                        step.phase() == Phase.Passed,
                        step.achievedRate(),
                        step.throttled()))
                .toList();
    }

    @Override
    public Conclusion conclude(StepResults steps) {
        List<Conclusion.Outcome> outcomes =
                steps.candidates().map(each -> outcome(each, steps)).toList();
        return new Conclusion(
                outcomes,
                () -> planner.isSweep()
                        ? Conclusion.ofAll(
                                outcomes,
                                outcomes.stream()
                                        .map(each -> each.result().verdict().phase())
                                        .toList(),
                                "searches",
                                Reason.CapacityFound)
                        : outcomes.get(0).result().verdict());
    }

    private Conclusion.Outcome outcome(Candidate candidate, StepResults results) {
        List<StepSummary> steps = results.of(candidate, unused -> {});
        SearchSummary search = new SearchSummary(
                steps, search(candidate).bracket(attempts(results.finished(), candidate)), planner.searchedWorkload());
        StepSummary decisive = search.decisive();
        List<ThresholdResult> onCapacity = planner.thresholds().stream()
                .filter(rule -> rule.metric().isCapacity())
                .map(rule -> rule.evaluate(
                        rule.metric().valueIn(null, search.capacity()),
                        rule.metric().valueIn(null, baseline.capacity(candidate))))
                .toList();
        return new Conclusion.Outcome(
                new RunResult.Combination(
                        candidate.name(),
                        candidate.parameters(),
                        search.verdict(onCapacity, baseline.beingCreated()),
                        decisive.results(),
                        Stream.concat(
                                        onCapacity.stream(),
                                        search.firstWithLoss().orElse(decisive).thresholds().stream())
                                .toList(),
                        search.capacity(),
                        List.of(),
                        List.of(decisive.index()),
                        search.bottleneck(),
                        decisive.workloads()),
                steps,
                Stream.of(Stream.of(decisive), search.firstWithLoss().stream(), search.outvoted().stream())
                        .flatMap(each -> each)
                        .distinct()
                        .toList(),
                search.caveats().stream()
                        .map(caveat -> "with " + candidate.name() + ", " + caveat)
                        .toList());
    }
}
