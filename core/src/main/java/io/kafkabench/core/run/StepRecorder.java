package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.StepResultBuilder;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.StepStatus;
import io.kafkabench.core.experiment.Baseline;
import io.kafkabench.core.experiment.Experiment;
import io.kafkabench.core.experiment.Rest;
import io.kafkabench.core.experiment.StepResults;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.merge.StepMeasurement;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.plan.StoredPlans;
import io.kafkabench.core.summary.RunSummarizer;
import io.kafkabench.core.verdict.StepEvaluator;
import io.kafkabench.core.verdict.StepOutcome;
import io.kafkabench.core.verdict.SustainedRateCheck;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.FinishedStep;
import io.kafkabench.protocol.report.Leftovers;
import io.kafkabench.protocol.report.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Evaluates the current step, adds it to the finished ones, and finds the next step. */
final class StepRecorder {
    private final TransitionBuilder transition;
    private final Control control;
    private final RunPlanner planner;
    private final Baseline baseline;
    private final Experiment experiment;
    private final List<FinishedStep> finished;
    private @Nullable StepResult latest;

    StepRecorder(TransitionBuilder transition, Control control) {
        this.transition = transition;
        this.control = control;
        this.planner = RunPlanner.of(control);
        this.baseline = transition.baseline(planner);
        this.experiment = Experiment.of(planner, baseline);
        this.finished = new ArrayList<>(control.finished());
    }

    /** Records the step and returns its verdict. {@code interruption} is the verdict if the step ended early. */
    Ending record(StepMeasurement merged, @Nullable Ending interruption, Leftovers leftovers) {
        Step step = experiment.complete(planner.step(control.step(), control.trial()));
        StepMeasurement measured = merged.priced(step.price());
        StepOutcome outcome = interruption != null
                ? StepEvaluator.interrupted(step, measured, interruption)
                : StepEvaluator.evaluate(step, measured);
        latest = result(step, measured, outcome);
        transition.stepResult = transition.benchmark.deleting() ? null : latest;
        finished.add(new FinishedStep(
                step.trial(),
                SustainedRateCheck.achievedRateAtEnd(measured),
                outcome.verdict().phase(),
                Headline.of(measured.totals().results()),
                outcome.lostRecords(),
                leftovers,
                SustainedRateCheck.throttled(measured),
                outcome.overloaded(),
                step.compared().stream()
                        .map(each -> outcome.samples().getOrDefault(each, Sample.NONE))
                        .toList()));
        return outcome.verdict();
    }

    private StepResult result(Step step, StepMeasurement measured, StepOutcome outcome) {
        Measurement totals = measured.totals();
        return StepResultBuilder.builder()
                .format(Documents.FORMAT)
                .runId(transition.run().id())
                .name(planner.name(step.trial()).text())
                .parameters(planner.name(step.trial()).parameters())
                .combination(step.candidate().index())
                .engine(step.plan().workloads().get(0).engine())
                .plan(StoredPlans.of(step.plan()))
                .verdict(outcome.verdict())
                .results(totals.results())
                .thresholds(outcome.thresholds())
                .warnings(outcome.warnings())
                .caveats(orAbsent(outcome.caveats()))
                .histograms(totals.histograms())
                .failures(totals.failures())
                .phases(totals.phases())
                .groups(totals.groups())
                .partitions(totals.partitions())
                .workers(totals.workers())
                .series(totals.series())
                .workloads(orAbsent(measured.named()))
                .environment(Optional.ofNullable(totals.environment())
                        .map(new StepCluster(transition, control)::describe)
                        .orElse(null))
                .brokers(orAbsent(totals.brokers()))
                .disruptions(orAbsent(totals.disruptions().results()))
                .bottleneck(outcome.bottleneck())
                .samples(outcome.samples().entrySet().stream()
                        .collect(Collectors.toMap(
                                each -> each.getKey().path(),
                                each -> requireNonNull(each.getValue().value()))))
                .build();
    }

    private static <T> @Nullable List<T> orAbsent(List<T> list) {
        return list.isEmpty() ? null : list;
    }

    /** Returns the control document of the next step, or empty if the run is complete. */
    Optional<Control> next() {
        return experiment
                .next(finished)
                .map(trial -> control.next(
                        finished(),
                        trial,
                        planner.step(finished.size(), trial).plan(),
                        experiment.nextIsLast(finished),
                        control.run().workers() == 1
                                && Rest.before(trial, finished).isZero()));
    }

    List<FinishedStep> finished() {
        return List.copyOf(finished);
    }

    List<StepStatus> statuses() {
        return finished.stream()
                .map(step -> RunSummarizer.status(planner, step, null, List.of()))
                .toList();
    }

    RunSummarizer summarize() {
        return new RunSummarizer(
                experiment,
                baseline,
                new StepResults(
                        planner,
                        finished,
                        index -> latest != null && index == control.stepIndex()
                                ? Optional.of(latest)
                                : transition.platform.stepResult(
                                        transition.run().id(), index)));
    }
}
