package io.kafkabench.core.summary;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatusBuilder;
import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.CombinationStatus;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.Spread;
import io.kafkabench.api.status.StepStatus;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.status.WorkloadStatus;
import io.kafkabench.core.merge.RepeatMerger;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.verdict.Caveats;
import io.kafkabench.core.verdict.StepBaseline;
import io.kafkabench.core.verdict.ThresholdEvaluator;
import io.kafkabench.protocol.Control;
import io.kafkabench.protocol.RunPlan;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Summarizes a run from its finished steps: each combination of the sweep, the verdict and the warnings. */
public final class RunSummarizer {
    private static final List<Phase> WORST_FIRST =
            List.of(Phase.Failed, Phase.Error, Phase.Cancelled, Phase.Inconclusive, Phase.Passed);
    private static final int MAX_STEP_MESSAGE = 200;
    private static final int MAX_DISRUPTIONS = 24;

    private final RunPlanner planner;
    private final Baseline baseline;
    private final List<RunResult.Combination> combinations = new ArrayList<>();
    private final List<StepStatus> statuses = new ArrayList<>();
    private final RunWarnings warnings = new RunWarnings();
    private final List<String> caveats = new ArrayList<>();
    private final List<DisruptionResult> disruptions = new ArrayList<>();

    /** {@code results} returns a step's full result by its index, or empty if it was not stored or has been deleted. */
    public RunSummarizer(
            RunPlanner planner,
            Baseline baseline,
            List<Control.FinishedStep> finished,
            IntFunction<Optional<StepResult>> results) {
        this.planner = planner;
        this.baseline = baseline;
        baseline.warning().ifPresent(warnings::addUnlessPresent);
        for (int index = 0; index < finished.size(); ) {
            int combination = finished.get(index).combination();
            RepeatMerger repeats = new RepeatMerger();
            List<StepSummary> steps = new ArrayList<>();
            for (; index < finished.size() && finished.get(index).combination() == combination; index++) {
                Optional<StepResult> result = results.apply(index);
                result.ifPresent(repeats::add);
                steps.add(summarize(index, finished.get(index), result));
            }
            combinations.add(
                    planner.isSearch()
                            ? searched(combination, steps, finished)
                            : repeated(combination, steps, repeats));
        }
    }

    public static StepStatus status(
            RunPlanner planner, int index, Control.FinishedStep step, @Nullable String message, List<Notice> warnings) {
        Map<String, String> parameters = planner.stepParameters(index, step.combination(), step.rate());
        return new StepStatus(
                Step.name(parameters),
                parameters,
                step.phase(),
                message,
                step.results(),
                warnings.isEmpty()
                        ? null
                        : warnings.stream().map(Notice::reason).toList());
    }

    public List<RunResult.Combination> combinations() {
        return combinations;
    }

    /** Returns one warning for each reason. The steps' warnings come before the plan's. */
    public List<Notice> warnings(RunPlan plan) {
        planner.warnings(plan).forEach(warnings::addUnlessPresent);
        return warnings.all(
                statuses.isEmpty()
                        ? ""
                        : Collections.min(statuses, Comparator.comparingInt(step -> WORST_FIRST.indexOf(step.phase())))
                                .name());
    }

    /** Sets the status's results. A search that was interrupted has no capacity. */
    public void addTo(BenchmarkStatusBuilder status, boolean interrupted) {
        if (!planner.isSweep() && !combinations.isEmpty()) {
            RunResult.Combination only = combinations.get(0);
            status.results(only.results())
                    .workloads(only.workloads())
                    .thresholds(only.thresholds())
                    .capacity(interrupted ? null : only.capacity())
                    .spread(ofTotals(only.spread()))
                    .disruptions(
                            disruptions.isEmpty()
                                    ? null
                                    : disruptions.stream()
                                            .limit(MAX_DISRUPTIONS)
                                            .toList());
        } else if (planner.isSearch() || planner.repeats() > 1) {
            status.combinations(combinations.stream()
                    .map(each -> new CombinationStatus(
                            each.name(),
                            each.parameters(),
                            each.verdict().phase(),
                            each.results() == null ? null : Headline.of(each.results()),
                            each.capacity(),
                            each.spread().isEmpty() ? null : ofTotals(each.spread()),
                            each.bottleneck() == null ? null : each.bottleneck().kind()))
                    .toList());
        }
        status.bottleneck(interrupted ? null : bottleneck());
        status.steps(planner.hasSteps() ? statuses : null).baseline(baseline.name());
    }

    /** Returns the run's verdict, which is the worst verdict of any of its parts. */
    public Ending verdict() {
        if (!planner.isSweep() && planner.repeats() == 1) {
            return combinations.get(0).verdict();
        }
        RunResult.Combination worst = worst(combinations, RunResult.Combination::verdict);
        List<Phase> parts = planner.isSearch()
                ? combinations.stream().map(each -> each.verdict().phase()).toList()
                : statuses.stream().map(StepStatus::phase).toList();
        String all = parts.size() + (planner.isSearch() ? " searches" : " steps");
        if (worst.verdict().phase() == Phase.Passed) {
            String skipped = ThresholdEvaluator.skipped(combinations.stream()
                    .flatMap(each -> each.thresholds().stream())
                    .toList());
            return Ending.of(
                    Phase.Passed,
                    planner.isSearch() ? Reason.CapacityFound : Reason.ThresholdsMet,
                    "All " + all + " passed" + skipped + Caveats.summarize(caveats, "steps"));
        }
        long failed = parts.stream().filter(part -> part != Phase.Passed).count();
        return Ending.of(
                worst.verdict().phase(),
                Reason.StepsFailed,
                failed + " of " + all + " did not pass. " + (worst.name().isEmpty() ? "" : "At " + worst.name() + ": ")
                        + worst.verdict().message());
    }

    /** The spread of each workload is only in the full result, to keep the status small. */
    private static List<Spread> ofTotals(List<Spread> spread) {
        return spread.stream()
                .filter(each -> !each.metric().startsWith("workloads."))
                .toList();
    }

    /** In a sweep, it is that of the worst combination that has one. */
    private @Nullable Bottleneck bottleneck() {
        return combinations.stream()
                .filter(each -> each.bottleneck() != null)
                .min(Comparator.comparing((RunResult.Combination each) ->
                                requireNonNull(each.bottleneck()).kind() == BottleneckKind.None)
                        .thenComparing(
                                each -> WORST_FIRST.indexOf(each.verdict().phase())))
                .map(each -> {
                    Bottleneck own = requireNonNull(each.bottleneck());
                    return each.name().isEmpty() || own.kind() == BottleneckKind.None
                            ? own
                            : new Bottleneck(own.kind(), own.broker(), "At " + each.name() + ": " + own.message());
                })
                .orElse(null);
    }

    private StepSummary summarize(int index, Control.FinishedStep step, Optional<StepResult> result) {
        Ending verdict = result.map(StepResult::verdict)
                .orElse(Ending.of(step.phase(), Reason.ResultNotStored, "Its full result is missing"));
        String message = verdict.message().length() > MAX_STEP_MESSAGE
                ? verdict.message().substring(0, MAX_STEP_MESSAGE) + "..."
                : verdict.message();
        List<Notice> own = result.map(StepResult::warnings).orElse(List.of());
        List<String> notReached = result.map(StepResult::caveats).orElse(List.of());
        statuses.add(status(
                planner, index, step, step.phase() == Phase.Passed && notReached.isEmpty() ? null : message, own));
        return new StepSummary(
                index,
                statuses.get(index).name(),
                step,
                verdict,
                result.map(StepResult::results).orElse(null),
                result.map(StepResult::thresholds).orElse(List.of()),
                own,
                notReached,
                result.map(StepResult::bottleneck).orElse(null),
                result.map(StepResult::disruptions).orElse(List.of()),
                result.map(StepResult::workloads)
                        .map(all -> all.stream()
                                .map(each -> new WorkloadStatus(each.name(), each.results()))
                                .toList())
                        .orElse(null));
    }

    private RunResult.Combination repeated(int combination, List<StepSummary> steps, RepeatMerger repeats) {
        for (StepSummary step : steps) {
            adoptWarnings(step, planner.hasSteps());
            disruptions.addAll(step.disruptions());
            step.caveats().forEach(caveat -> caveats.add("at " + step.name() + ", " + caveat));
        }
        StepSummary worst = worst(steps, StepSummary::verdict);
        Results results = repeats.results(planner.price());
        List<ThresholdResult> thresholds = steps.size() == 1 || results == null || !worst.passed()
                ? worst.thresholds()
                : ofMergedRepeats(combination, results, repeats, steps.size(), worst);
        Map<String, String> parameters = planner.parameters(combination);
        return new RunResult.Combination(
                Step.name(parameters),
                parameters,
                worst.verdict(),
                results,
                thresholds,
                null,
                Stream.concat(repeats.spread().stream(), repeats.workloadSpread().stream())
                        .toList(),
                steps.stream().map(StepSummary::index).toList(),
                worst.bottleneck(),
                repeats.workloads());
    }

    /** A phase's histograms are not stored, so its thresholds are shown for one of the repeats. */
    private List<ThresholdResult> ofMergedRepeats(
            int combination, Results merged, RepeatMerger repeats, int count, StepSummary any) {
        StepBaseline baselines = baseline.of(combination);
        Map<String, ThresholdEvaluator.Scope> workloads = new LinkedHashMap<>();
        RepeatMerger.perRepeat(repeats.workloads(), count)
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
                                                RepeatMerger.perRepeat(merged, count), baselines.totals()),
                                        workloads)
                                .results().stream())
                .toList();
    }

    private RunResult.Combination searched(
            int combination, List<StepSummary> steps, List<Control.FinishedStep> finished) {
        SearchSummary search = new SearchSummary(
                steps,
                planner.search(combination).bracket(RunPlanner.trials(finished, combination)),
                planner.searchedWorkload());
        Map<String, String> parameters = planner.parameters(combination);
        StepSummary decisive = search.decisive();
        adoptWarnings(decisive, planner.isSweep());
        disruptions.addAll(decisive.disruptions());
        Stream.concat(search.firstWithLoss().stream(), search.outvoted().stream())
                .forEach(step -> adoptWarnings(step, true));
        search.caveats().forEach(caveat -> caveats.add("with " + Step.name(parameters) + ", " + caveat));
        List<ThresholdResult> onCapacity = planner.thresholds().stream()
                .filter(rule -> rule.metric().isCapacity())
                .map(rule -> rule.evaluate(
                        rule.metric().valueIn(null, search.capacity()),
                        rule.metric().valueIn(null, baseline.capacity(combination))))
                .toList();
        List<ThresholdResult> thresholds = Stream.concat(
                        onCapacity.stream(), search.firstWithLoss().orElse(decisive).thresholds().stream())
                .toList();
        return new RunResult.Combination(
                Step.name(parameters),
                parameters,
                search.verdict(onCapacity, baseline.beingCreated()),
                decisive.results(),
                thresholds,
                search.capacity(),
                List.of(),
                List.of(decisive.index()),
                search.bottleneck(),
                decisive.workloads());
    }

    private void adoptWarnings(StepSummary step, boolean named) {
        step.warnings().forEach(warning -> warnings.add(named ? step.name() : "", warning));
    }

    private static <T> T worst(List<T> parts, Function<T, Ending> verdict) {
        return Collections.min(
                parts,
                Comparator.comparingInt(
                        part -> WORST_FIRST.indexOf(verdict.apply(part).phase())));
    }
}
