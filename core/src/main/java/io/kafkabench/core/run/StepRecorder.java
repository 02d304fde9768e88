package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.StepResultBuilder;
import io.kafkabench.api.results.WorkloadResult;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.StepStatus;
import io.kafkabench.api.status.WorkloadStatus;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.plan.WorkingPlan;
import io.kafkabench.core.summary.Baseline;
import io.kafkabench.core.summary.RunSummarizer;
import io.kafkabench.core.verdict.StepEvaluator;
import io.kafkabench.core.verdict.StepOutcome;
import io.kafkabench.core.verdict.SustainedRateCheck;
import io.kafkabench.protocol.Control;
import io.kafkabench.protocol.Leftovers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Evaluates the current step, adds it to the finished ones, and finds the next step. */
final class StepRecorder {
    private final TransitionBuilder transition;
    private final RunPlanner planner;
    private final Baseline baseline;
    private final List<Control.FinishedStep> finished;
    private final Step current;
    private @Nullable StepResult latest;

    StepRecorder(TransitionBuilder transition, Control control) {
        this.transition = transition;
        this.planner = RunPlanner.of(control);
        this.baseline = Baseline.find(planner, transition.benchmark.name(), transition.history(), transition.platform);
        this.finished = new ArrayList<>(control.finished());
        this.current = running(planner, control);
    }

    /**
     * Returns the step that is running, with its stored plan. The operator may have been upgraded since it began, to a
     * release that has other defaults or would have tried another rate.
     */
    static Step running(RunPlanner planner, Control control) {
        WorkingPlan stored = WorkingPlan.of(control);
        Step planned = planner.next(control.finished()).orElseThrow();
        Double rate = planned.searchRate();
        if (rate != null) {
            double ratio = searchedRate(stored, planned.searchedWorkload())
                    / searchedRate(planned.plan(), planned.searchedWorkload());
            rate = ratio == 1 || Double.isNaN(ratio)
                    ? rate
                    : planner.search(planned.combination()).nearestRate(rate * ratio);
        }
        return new Step(
                stored,
                planned.combination(),
                planner.stepParameters(control.finished().size(), planned.combination(), rate),
                rate,
                planned.searchedWorkload(),
                planned.thresholds(),
                planned.price(),
                planned.last());
    }

    private static double searchedRate(WorkingPlan plan, @Nullable String searchedWorkload) {
        return plan.workloads().stream()
                .filter(each -> SustainedRateCheck.isSearched(each, searchedWorkload))
                .mapToDouble(each -> SustainedRateCheck.steadyRate(each).orElseThrow())
                .sum();
    }

    Step current() {
        return current;
    }

    /** Records the step and returns its verdict. {@code interruption} is the verdict if the step ended early. */
    Ending record(Measurement measured, @Nullable Ending interruption, Leftovers leftovers) {
        StepOutcome outcome = interruption != null
                ? StepEvaluator.interrupted(current, measured, interruption)
                : StepEvaluator.evaluate(current, measured, baseline.of(current.combination()));
        Ending verdict = outcome.verdict();
        latest = StepResultBuilder.builder()
                .format(Documents.FORMAT)
                .runId(transition.run().id())
                .name(current.name())
                .parameters(current.parameters())
                .combination(current.combination())
                .engine(current.plan().workloads().get(0).engine())
                .plan(current.plan().stored())
                .verdict(verdict)
                .results(measured.results())
                .thresholds(outcome.thresholds())
                .warnings(outcome.warnings())
                .caveats(outcome.caveats().isEmpty() ? null : outcome.caveats())
                .histograms(measured.histograms())
                .failures(measured.failures())
                .phases(measured.phases())
                .groups(measured.groups())
                .partitions(measured.partitions())
                .workers(measured.workers())
                .series(measured.series())
                .workloads(workloads(measured))
                .environment(measured.environment())
                .brokers(measured.brokers().isEmpty() ? null : measured.brokers())
                .disruptions(
                        measured.disruptions().happened()
                                ? measured.disruptions().results()
                                : null)
                .bottleneck(outcome.bottleneck())
                .build();
        transition.stepResult = transition.benchmark.deleting() ? null : latest;
        finished.add(new Control.FinishedStep(
                current.combination(),
                current.searchRate(),
                SustainedRateCheck.achievedRateAtEnd(current, measured),
                verdict.phase(),
                Headline.of(measured.results()),
                outcome.lostRecords() ? true : null,
                leftovers.objects().hasNone() ? null : leftovers,
                SustainedRateCheck.throttled(current, measured) ? true : null));
        return verdict;
    }

    private @Nullable List<WorkloadResult> workloads(Measurement whole) {
        List<WorkloadStatus> named = whole.byName(current.plan());
        return named == null
                ? null
                : current.plan().workloads().stream()
                        .map(each -> {
                            Measurement own = whole.of(each);
                            WorkloadStatus status = named.get(each.index());
                            return new WorkloadResult(
                                    status.name(),
                                    Durations.seconds(each.startAfter()),
                                    requireNonNull(status.results()),
                                    own.histograms(),
                                    own.phases(),
                                    own.groups(),
                                    own.series(),
                                    own.environment());
                        })
                        .toList();
    }

    Optional<Step> next() {
        return planner.next(finished);
    }

    List<Control.FinishedStep> finished() {
        return List.copyOf(finished);
    }

    List<StepStatus> statuses() {
        return IntStream.range(0, finished.size())
                .mapToObj(index -> RunSummarizer.status(planner, index, finished.get(index), null, List.of()))
                .toList();
    }

    RunSummarizer summarize() {
        return new RunSummarizer(
                planner,
                baseline,
                finished,
                index -> latest != null && index == current.plan().index()
                        ? Optional.of(latest)
                        : transition.platform.stepResult(transition.run().id(), index));
    }
}
