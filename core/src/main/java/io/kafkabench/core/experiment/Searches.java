package io.kafkabench.core.experiment;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.RunResultCombinationBuilder;
import io.kafkabench.api.status.Choice;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.Comparisons;
import io.kafkabench.core.plan.Goal;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.statistics.Changes;
import io.kafkabench.core.statistics.Estimate;
import io.kafkabench.core.verdict.ThresholdEvaluator;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.report.FinishedStep;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Searches each candidate's capacity. The searches take turns, so that drift favours none. */
record Searches(RunPlanner planner, Baseline baseline) implements Experiment {

    @Override
    public Optional<Trial> next(List<FinishedStep> finished) {
        List<SearchProgress> searches = Order.of(planner, 0)
                .map(each -> SearchProgress.of(planner, each, finished))
                .toList();
        // A soak follows its search at once, since a cluster that waits for its turn gets its burst credits back.
        return Sizing.of(planner)
                .map(sizing -> sizing.next(searches))
                .orElseGet(() -> searches.stream()
                        .sorted(Comparator.comparing((SearchProgress each) -> !each.isSoaking())
                                .thenComparingInt(each -> each.steps().size()))
                        .flatMap(each -> each.next().stream())
                        .findFirst());
    }

    @Override
    public boolean nextIsLast(List<FinishedStep> finished) {
        return false;
    }

    @Override
    public boolean listsSteps(int count) {
        return true;
    }

    /** A threshold on the baseline that is about a step holds each step to the value at the baseline's capacity. */
    @Override
    public Step complete(Step step) {
        return step.with(planner.comparisons().rules().stream()
                .filter(rule -> !Comparisons.isOfASearch(rule.measure()))
                .flatMap(
                        rule -> baseline.samples(step.candidate(), rule.measure()).stream()
                                .mapToDouble(Estimate::mean)
                                .average()
                                .stream()
                                .mapToObj(reference -> Threshold.absolute(
                                        rule.text(), rule.measure(), rule.comparison(), rule.limit(reference))))
                .toList());
    }

    @Override
    public Conclusion conclude(StepResults steps) {
        Map<Candidate, Conclusion.Outcome> alone = new LinkedHashMap<>();
        steps.candidates().forEach(each -> alone.put(each, outcome(each, steps)));
        List<Conclusion.Outcome> outcomes =
                alone.values().stream().map(each -> compared(each, alone)).toList();
        Optional<Choice> choice = planner.comparisons()
                .goal()
                .map(goal -> choose(goal, outcomes))
                .map(found -> Sizing.of(planner)
                        .map(sizing -> sizing.answer(found, outcomes))
                        .orElse(found));
        return new Conclusion(
                outcomes,
                choice,
                () -> choice.map(found -> Conclusion.ofAny(outcomes, found, Reason.CapacityFound))
                        .orElseGet(() -> planner.hasCandidates()
                                ? Conclusion.ofAll(
                                        outcomes,
                                        alone.values().stream()
                                                .map(each ->
                                                        each.result().verdict().phase())
                                                .toList(),
                                        "searches",
                                        Reason.CapacityFound)
                                : outcomes.get(0).result().verdict()));
    }

    private Conclusion.Outcome outcome(Candidate candidate, StepResults results) {
        List<StepSummary> steps = results.of(candidate, unused -> {});
        SearchSummary search = new SearchSummary(steps, SearchProgress.of(planner, candidate, results.finished()));
        StepSummary decisive = search.decisive();
        List<ThresholdResult> onCapacity = planner.thresholds().stream()
                .filter(rule -> rule.metric().isCapacity() && !rule.isRelative())
                .map(rule -> rule.evaluate(rule.metric().valueIn(null, search.capacity()), 0))
                .toList();
        Ending verdict = search.verdict(onCapacity);
        return new Conclusion.Outcome(
                candidate,
                Conclusion.result(candidate, steps)
                        .verdict(verdict)
                        .results(decisive.results())
                        .thresholds(Stream.concat(
                                        onCapacity.stream(),
                                        search.firstWithLoss().orElse(decisive).thresholds().stream())
                                .toList())
                        .capacity(search.capacity())
                        .spread(List.of())
                        .steps(List.of(decisive.index()))
                        .bottleneck(search.bottleneck())
                        .workloads(decisive.workloads())
                        .build(),
                steps,
                Stream.of(Stream.of(decisive), search.firstWithLoss().stream(), search.outvoted().stream())
                        .flatMap(each -> each)
                        .distinct()
                        .toList(),
                search.caveats().stream()
                        .map(caveat -> "with " + candidate.name() + ", " + caveat)
                        .toList(),
                List.of(),
                verdict.phase() == Phase.Inconclusive);
    }

    /** Adds what the baseline and the other searches say about one search. */
    private Conclusion.Outcome compared(Conclusion.Outcome own, Map<Candidate, Conclusion.Outcome> all) {
        Candidate candidate = own.candidate();
        List<Ruling> rulings = planner.comparisons().rules().stream()
                .flatMap(rule -> judge(rule, own, all).stream())
                .toList();
        Optional<RunResult.Combination> reference = Optional.ofNullable(all.get(planner.reference(candidate)))
                .filter(other -> !other.candidate().equals(candidate))
                .map(Conclusion.Outcome::result);
        Ending alone = own.result().verdict();
        List<ThresholdResult> thresholds = Stream.concat(
                        rulings.stream().map(Ruling::result), own.result().thresholds().stream())
                .toList();
        return new Conclusion.Outcome(
                candidate,
                RunResultCombinationBuilder.builder(own.result())
                        .verdict(Ruling.verdict(
                                alone.phase() == Phase.Passed
                                        ? Ending.of(
                                                Phase.Passed,
                                                Reason.CapacityFound,
                                                alone.message() + ThresholdEvaluator.skipped(thresholds))
                                        : alone,
                                rulings))
                        .thresholds(thresholds)
                        .against(reference.map(RunResult.Combination::name).orElse(null))
                        .changes(reference
                                .map(other -> Stream.concat(
                                                planner.comparisons().measures().stream()
                                                        .filter(Comparisons::isOfASearch),
                                                Stream.of(Measure.of(
                                                        planner.searchedField().isPresent()
                                                                ? "capacity.value"
                                                                : "capacity.recordsPerSecond")))
                                        .distinct()
                                        .flatMap(measure -> Bracketed.of(own.result(), measure)
                                                .flatMap(value -> Bracketed.of(other, measure)
                                                        .flatMap(before -> value.changeFrom(before, measure)))
                                                .stream())
                                        .toList())
                                .orElse(null))
                        .build(),
                own.steps(),
                own.shown(),
                own.caveats(),
                Conclusion.Outcome.held(candidate, rulings),
                own.limited());
    }

    private Optional<Ruling> judge(Threshold rule, Conclusion.Outcome own, Map<Candidate, Conclusion.Outcome> all) {
        Optional<Bracketed> value = Bracketed.of(own.result(), rule.measure());
        if (!rule.onBaseline()) {
            return rule.variant().equals(own.candidate().variant().name())
                    ? Optional.empty()
                    : Optional.of(Optional.ofNullable(all.get(planner.counterpart(own.candidate(), rule.variant())))
                            .flatMap(other -> Bracketed.of(other.result(), rule.measure()))
                            .flatMap(reference -> value.map(known -> known.againstVariant(rule, reference)))
                            .orElse(Ruling.withoutSamples(rule, false)));
        }
        List<double[]> runs = baseline.samples(own.candidate(), rule.measure());
        return !runs.isEmpty() && !Comparisons.isOfASearch(rule.measure())
                ? Optional.empty()
                : Optional.of(value.map(known -> runs.isEmpty()
                                ? Ruling.withoutBaseline(rule, known.value(), baseline)
                                : known.againstBaseline(rule, runs))
                        .orElse(Ruling.withoutSamples(rule, false)));
    }

    /** A candidate wins if its range is better than that of every other. */
    private static Choice choose(Goal goal, List<Conclusion.Outcome> outcomes) {
        List<Map.Entry<String, Bracketed>> ranked = outcomes.stream()
                .map(Conclusion.Outcome::result)
                .filter(each -> each.verdict().phase() == Phase.Passed)
                .flatMap(
                        each -> Bracketed.of(each, goal.measure()).map(value -> Map.entry(each.name(), value)).stream())
                .sorted(Comparator.comparingDouble(
                        each -> goal.badness(each.getValue().value())))
                .toList();
        if (ranked.isEmpty()) {
            return Choices.of(goal, List.of(), "", outcomes);
        }
        Bracketed best = ranked.get(0).getValue();
        Metric metric = goal.measure().metric();
        return Choices.of(
                goal,
                ranked.stream()
                        .filter(each -> each.getValue().equals(best)
                                || goal.badness(each.getValue().best(goal.lowest()))
                                        < goal.badness(best.worst(goal.lowest())))
                        .map(Map.Entry::getKey)
                        .toList(),
                metric.format(best.value())
                        + ranked.stream()
                                .skip(1)
                                .limit(1)
                                .map(next -> " against "
                                        + metric.format(next.getValue().value()) + " for " + next.getKey()
                                        + best.changeFrom(next.getValue(), goal.measure())
                                                .map(change -> ", a change of " + Changes.describe(change))
                                                .orElse(""))
                                .collect(joining()),
                outcomes);
    }
}
