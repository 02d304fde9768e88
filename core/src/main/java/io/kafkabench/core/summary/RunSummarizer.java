package io.kafkabench.core.summary;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.BenchmarkStatusBuilder;
import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.ClusterStatus;
import io.kafkabench.api.status.CombinationStatus;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Spread;
import io.kafkabench.api.status.StepStatus;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.status.ThresholdResultBuilder;
import io.kafkabench.core.experiment.Baseline;
import io.kafkabench.core.experiment.Conclusion;
import io.kafkabench.core.experiment.Experiment;
import io.kafkabench.core.experiment.StepResults;
import io.kafkabench.core.experiment.StepSummary;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.report.FinishedStep;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts an experiment's conclusion into a status. */
public final class RunSummarizer {
    private static final int MAX_STEP_MESSAGE = 200;
    private static final int MAX_DISRUPTIONS = 24;
    private static final int MAX_DIFFERENCES = 30;
    private static final int MAX_COMPARISONS = 40;

    private final RunPlanner planner;
    private final Baseline baseline;
    private final Experiment experiment;
    private final Conclusion conclusion;
    private final List<StepSummary> steps;

    public RunSummarizer(Experiment experiment, Baseline baseline, StepResults results) {
        this.planner = results.planner();
        this.baseline = baseline;
        this.experiment = experiment;
        this.conclusion = experiment.conclude(results);
        this.steps = conclusion.candidates().stream()
                .flatMap(each -> each.steps().stream())
                .sorted(Comparator.comparingInt(StepSummary::index))
                .toList();
    }

    public static StepStatus status(
            RunPlanner planner, FinishedStep step, @Nullable String message, List<Notice> warnings) {
        return new StepStatus(
                planner.name(step.trial()).text(),
                planner.name(step.trial()).parameters(),
                step.phase(),
                message,
                step.results(),
                warnings.isEmpty()
                        ? null
                        : warnings.stream().map(Notice::reason).toList());
    }

    private StepStatus status(StepSummary step) {
        String message = step.verdict().message();
        return status(
                planner,
                step.step(),
                step.step().phase() == Phase.Passed && step.caveats().isEmpty()
                        ? null
                        : message.length() > MAX_STEP_MESSAGE
                                ? message.substring(0, MAX_STEP_MESSAGE) + "..."
                                : message,
                step.warnings());
    }

    public List<RunResult.Combination> combinations() {
        return conclusion.candidates().stream().map(Conclusion.Outcome::result).toList();
    }

    public Ending verdict() {
        return conclusion.verdict().get();
    }

    /** Returns one warning for each reason. The steps' warnings come before the plan's. */
    public List<Notice> warnings(RunPlan plan) {
        RunWarnings warnings = new RunWarnings();
        baseline.warning().ifPresent(warnings::addUnlessPresent);
        List<StepSummary> shown = shown().toList();
        shown.forEach(step -> step.warnings()
                .forEach(warning ->
                        warnings.add(shown.size() > 1 || planner.hasCandidates() ? step.name() : "", warning)));
        planner.warnings(plan).forEach(warnings::addUnlessPresent);
        return warnings.all(steps.stream()
                .min(Comparator.comparing(step -> step.step().phase(), Conclusion.WORST))
                .map(StepSummary::name)
                .orElse(""));
    }

    private Stream<StepSummary> shown() {
        return conclusion.candidates().stream().flatMap(each -> each.shown().stream());
    }

    /** Sets the status's results. A search that was interrupted has no capacity. */
    public void addTo(BenchmarkStatusBuilder status, boolean interrupted) {
        List<RunResult.Combination> combinations = combinations();
        if (!planner.hasCandidates() && !combinations.isEmpty()) {
            RunResult.Combination only = combinations.get(0);
            List<DisruptionResult> disruptions = shown().filter(
                            step -> only.steps().contains(step.index()))
                    .flatMap(step -> step.disruptions().stream())
                    .limit(MAX_DISRUPTIONS)
                    .toList();
            status.results(only.results())
                    .workloads(only.workloads())
                    .thresholds(only.thresholds())
                    .capacity(interrupted ? null : only.capacity())
                    .spread(ofTotals(only.spread()))
                    .disruptions(disruptions.isEmpty() ? null : disruptions);
        } else if (planner.isSearch()
                || planner.comparisons().maxRepeat() > 1
                || planner.spec().variants() != null) {
            status.thresholds(comparisons());
            status.combinations(combinations.stream()
                    .map(each -> new CombinationStatus(
                            each.name(),
                            each.parameters(),
                            each.verdict().phase(),
                            each.results() == null ? null : Headline.of(each.results()),
                            each.capacity(),
                            each.spread().isEmpty() ? null : ofTotals(each.spread()),
                            each.bottleneck() == null ? null : each.bottleneck().kind(),
                            each.variant(),
                            each.changes()))
                    .toList());
        }
        List<String> differences =
                differences().distinct().limit(MAX_DIFFERENCES).toList();
        status.choice(interrupted ? null : conclusion.choice().orElse(null))
                .differences(differences.isEmpty() ? null : differences)
                .cluster(combinations.stream()
                        .limit(1)
                        .flatMap(each -> Stream.ofNullable(each.cluster()))
                        .findFirst()
                        .map(cluster -> new ClusterStatus(
                                cluster.id(), cluster.brokers(), cluster.metadataVersion(), cluster.revision()))
                        .orElse(null));
        status.bottleneck(interrupted ? null : bottleneck());
        status.steps(
                        experiment.listsSteps(steps.size())
                                ? steps.stream().map(this::status).toList()
                                : null)
                .baseline(baseline.name());
    }

    /** Returns each candidate's thresholds on the baseline and on variants, with those that did not pass first. */
    private List<ThresholdResult> comparisons() {
        List<String> rules =
                planner.comparisons().rules().stream().map(Threshold::text).toList();
        return combinations().stream()
                .flatMap(each -> each.thresholds().stream()
                        .filter(result -> rules.contains(result.rule()))
                        .map(result -> ThresholdResultBuilder.builder(result)
                                .variant(each.name())
                                .build()))
                .sorted(Comparator.comparing(result -> result.outcome() == ThresholdResult.Outcome.Passed))
                .limit(MAX_COMPARISONS)
                .toList();
    }

    /** Compares the first combination of each variant with that of the reference variant, and with the baseline. */
    private Stream<String> differences() {
        List<Conclusion.Outcome> firsts = conclusion.candidates().stream()
                .filter(each -> each.candidate()
                                .parameters()
                                .equals(planner.candidates().get(0).parameters())
                        && each.result().cluster() != null)
                .toList();
        return firsts.stream().flatMap(each -> {
            Environment.ClusterShape own = requireNonNull(each.result().cluster());
            String variant = each.candidate().variant().name();
            return Stream.concat(
                    firsts.stream()
                            .filter(other -> other.candidate().equals(planner.reference(each.candidate())))
                            .flatMap(other -> ClusterDifferences.between(
                                    requireNonNull(other.result().cluster()), own))
                            .map(difference -> firsts.size() > 2 ? difference + " (" + variant + ")" : difference),
                    baseline.cluster(each.candidate()).stream()
                            .flatMap(before -> ClusterDifferences.between(before, own))
                            .map(difference -> variant.isEmpty()
                                    ? difference
                                    : difference + " (" + variant + ", since the baseline)"));
        });
    }

    /** The spread of each workload is only in the full result, to keep the status small. */
    private static List<Spread> ofTotals(List<Spread> spread) {
        return spread.stream()
                .filter(each -> MetricCatalog.find(each.metric()).isPresent())
                .toList();
    }

    /** In a sweep, it is that of the worst combination that has one. */
    private @Nullable Bottleneck bottleneck() {
        return combinations().stream()
                .filter(each -> each.bottleneck() != null)
                .min(Comparator.comparing((RunResult.Combination each) ->
                                requireNonNull(each.bottleneck()).kind() == BottleneckKind.None)
                        .thenComparing(each -> each.verdict().phase(), Conclusion.WORST))
                .map(each -> {
                    Bottleneck own = requireNonNull(each.bottleneck());
                    return each.name().isEmpty() || own.kind() == BottleneckKind.None
                            ? own
                            : new Bottleneck(own.kind(), own.broker(), "At " + each.name() + ": " + own.message());
                })
                .orElse(null);
    }
}
