package io.kafkabench.core.experiment;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.core.merge.Costs;
import io.kafkabench.core.merge.RepeatMerger;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.verdict.StepBaseline;
import io.kafkabench.core.verdict.ThresholdEvaluator;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Summarizes the repeated steps of one candidate. */
final class RepeatSummary {
    private final RunPlanner planner;
    private final Baseline baseline;
    private final Candidate candidate;
    private final RepeatMerger repeats = new RepeatMerger();
    private final List<StepSummary> steps;

    RepeatSummary(RunPlanner planner, Baseline baseline, Candidate candidate, StepResults results) {
        this.planner = planner;
        this.baseline = baseline;
        this.candidate = candidate;
        this.steps = results.of(candidate, repeats::add);
    }

    Conclusion.Outcome outcome() {
        StepSummary worst = Collections.min(
                steps, Comparator.comparing(step -> step.verdict().phase(), Conclusion.WORST));
        Results results = Optional.ofNullable(repeats.results())
                .map(merged -> Costs.addTo(merged, planner.price(candidate)))
                .orElse(null);
        return new Conclusion.Outcome(
                new RunResult.Combination(
                        candidate.name(),
                        candidate.parameters(),
                        worst.verdict(),
                        results,
                        steps.size() == 1 || results == null || !worst.passed()
                                ? worst.thresholds()
                                : ofMerged(results, worst),
                        null,
                        Stream.concat(repeats.spread().stream(), repeats.workloadSpread().stream())
                                .toList(),
                        steps.stream().map(StepSummary::index).toList(),
                        worst.bottleneck(),
                        repeats.workloads()),
                steps,
                steps,
                steps.stream()
                        .flatMap(step -> step.caveats().stream().map(caveat -> "at " + step.name() + ", " + caveat))
                        .toList());
    }

    /** A phase's histograms are not stored, so its thresholds are shown for one of the repeats. */
    private List<ThresholdResult> ofMerged(Results merged, StepSummary any) {
        StepBaseline baselines = baseline.of(candidate);
        Map<String, ThresholdEvaluator.Scope> workloads = new LinkedHashMap<>();
        RepeatMerger.perRepeat(repeats.workloads(), steps.size())
                .forEach((name, results) ->
                        workloads.put(name, new ThresholdEvaluator.Scope(results, baselines.of(name))));
        Predicate<Threshold> mergeable =
                rule -> rule.phase() == null && (rule.workload() == null || workloads.containsKey(rule.workload()));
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
                                        new ThresholdEvaluator.Scope(
                                                RepeatMerger.perRepeat(merged, steps.size()), baselines.totals()),
                                        workloads)
                                .results().stream())
                .toList();
    }
}
