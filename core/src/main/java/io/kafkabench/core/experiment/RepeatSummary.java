package io.kafkabench.core.experiment;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Change;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.Spread;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.status.WorkloadStatus;
import io.kafkabench.core.merge.Costs;
import io.kafkabench.core.merge.RepeatMerger;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.statistics.Changes;
import io.kafkabench.core.verdict.Caveats;
import io.kafkabench.core.verdict.ThresholdEvaluator;
import io.kafkabench.protocol.report.Sample;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Summarizes the repeated steps of one candidate. */
final class RepeatSummary {
    private final RunPlanner planner;
    private final Candidate candidate;
    private final List<StepSummary> steps;
    private final @Nullable Results results;
    private final @Nullable List<WorkloadStatus> workloads;
    private final List<Spread> spread;
    private final List<Measure> measures;

    RepeatSummary(RunPlanner planner, Candidate candidate, StepResults all) {
        RepeatMerger repeats = new RepeatMerger();
        this.planner = planner;
        this.candidate = candidate;
        this.steps = all.of(candidate, repeats::add);
        this.results = Optional.ofNullable(repeats.results())
                .map(merged -> planner.price(candidate)
                        .map(price -> Costs.withRatios(merged, price))
                        .orElse(merged))
                .orElse(null);
        this.workloads = repeats.workloads();
        this.spread = Stream.concat(repeats.spread().stream(), repeats.workloadSpread().stream())
                .toList();
        this.measures = Stream.concat(planner.comparisons().measures().stream(), Measure.MAIN.stream())
                .distinct()
                .toList();
    }

    private Map<Integer, Sample> samples(Measure measure) {
        return steps.stream()
                .filter(step -> step.samples().containsKey(measure.path()))
                .collect(Collectors.toMap(
                        step -> step.step().trial().round(),
                        step -> new Sample(step.samples().get(measure.path()), 0),
                        (first, second) -> first,
                        TreeMap::new));
    }

    Conclusion.Outcome outcome(List<Ruling> rulings, Optional<RepeatSummary> reference) {
        StepSummary worst = Collections.min(
                steps, Comparator.comparing(step -> step.verdict().phase(), Conclusion.WORST));
        List<ThresholdResult> thresholds = Stream.concat(
                        rulings.stream().map(Ruling::result),
                        (steps.size() == 1 || results == null || !worst.passed()
                                        ? worst.thresholds()
                                        : ofMerged(results, worst))
                                .stream())
                .toList();
        Ending verdict = Ruling.verdict(
                !worst.passed() || rulings.isEmpty()
                        ? worst.verdict()
                        : Ending.of(
                                Phase.Passed,
                                Reason.ThresholdsMet,
                                ThresholdEvaluator.passed(thresholds)
                                        + Caveats.summarize(worst.caveats(), "workloads")),
                rulings);
        boolean unsampled = planner.comparisons()
                .goal()
                .filter(goal -> steps.stream()
                        .allMatch(step -> step.step().samples().get(0).value() == null))
                .isPresent();
        return new Conclusion.Outcome(
                candidate,
                Conclusion.result(candidate, steps)
                        .verdict(verdict)
                        .results(results)
                        .thresholds(thresholds)
                        .spread(spread)
                        .steps(steps.stream().map(StepSummary::index).toList())
                        .bottleneck(worst.bottleneck())
                        .workloads(workloads)
                        .against(reference.map(other -> other.candidate.name()).orElse(null))
                        .changes(reference.map(this::changesFrom).orElse(null))
                        .samples(measures.stream()
                                .filter(each -> !samples(each).isEmpty()
                                        || each.metric().valueIn(results, null) != null)
                                .collect(Collectors.toMap(
                                        Measure::path,
                                        each -> samples(each).values().stream()
                                                .map(sample -> requireNonNull(sample.value()))
                                                .toList())))
                        .build(),
                steps,
                steps,
                steps.stream()
                        .flatMap(step -> step.caveats().stream().map(caveat -> "at " + step.name() + ", " + caveat))
                        .toList(),
                Conclusion.Outcome.held(candidate, rulings),
                verdict.phase() != Phase.Failed && unsampled);
    }

    private List<Change> changesFrom(RepeatSummary reference) {
        return measures.stream()
                .flatMap(measure -> {
                    Pairs pairs = Pairs.of(reference.samples(measure), samples(measure));
                    return Changes.paired(measure.path(), pairs.reference(), pairs.own()).stream();
                })
                .toList();
    }

    /** A phase's histograms are not stored, so its thresholds are shown for one of the repeats. */
    private List<ThresholdResult> ofMerged(Results merged, StepSummary any) {
        Map<String, ThresholdEvaluator.Scope> named = new LinkedHashMap<>();
        RepeatMerger.perRepeat(workloads, steps.size())
                .forEach((name, own) -> named.put(name, new ThresholdEvaluator.Scope(own)));
        Predicate<Threshold> mergeable =
                rule -> rule.phase() == null && (rule.workload() == null || named.containsKey(rule.workload()));
        List<String> others = planner.stepThresholds().stream()
                .filter(mergeable.negate())
                .map(Threshold::text)
                .toList();
        return Stream.concat(
                        any.thresholds().stream().filter(result -> others.contains(result.rule())),
                        new ThresholdEvaluator(
                                        planner.stepThresholds().stream()
                                                .filter(mergeable)
                                                .toList(),
                                        List.of(),
                                        new ThresholdEvaluator.Scope(RepeatMerger.perRepeat(merged, steps.size())),
                                        named)
                                .results().stream())
                .toList();
    }
}
