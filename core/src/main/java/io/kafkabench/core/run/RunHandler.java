package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.results.WorkloadResult;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.merge.StepMeasurement;
import io.kafkabench.core.summary.StatusText;
import io.kafkabench.core.verdict.SustainedRateCheck;
import io.kafkabench.protocol.plan.DisruptionPlan;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.ControlBuilder;
import io.kafkabench.protocol.report.FinishedStep;
import io.kafkabench.protocol.report.Leftovers;
import io.kafkabench.protocol.report.Signals;
import io.kafkabench.protocol.report.SignalsBuilder;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.protocol.report.WorkerStage;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Handles a run whose workers exist: it moves them through each step, and ends the run from their reports. */
final class RunHandler {
    /** A step must be reported within this time after its drain should have ended. */
    private static final Duration OVERDUE_TIMEOUT = Duration.ofMinutes(3);

    private final TransitionBuilder transition;
    private final Control control;
    private final List<ObservedWorker> workers;
    private final int index;
    private final StepPlan plan;
    private final List<DisruptionPlan> disruptions;

    private RunHandler(TransitionBuilder transition, Control control) {
        this.transition = transition;
        this.control = control;
        this.workers = transition.observation.workers();
        this.index = control.stepIndex();
        this.plan = control.step();
        this.disruptions = plan.disruptions();
    }

    static void advance(TransitionBuilder transition) {
        Control control = transition.observation.control();
        Optional<Notice> fault = control == null
                ? Optional.of(Notice.of(
                        Reason.RunStateLost,
                        "The run's control ConfigMap was deleted or damaged. Change spec.rerun to run again"))
                : WorkerFailures.first(transition.observation.workers(), control, transition.now())
                        .or(() -> WorkerFailures.unresponsiveWorker(transition, control));
        if (fault.isPresent()) {
            StopHandler.begin(transition, Ending.error(fault.get()));
        } else {
            new RunHandler(transition, requireNonNull(control)).advance();
        }
    }

    private void advance() {
        WorkerStage needed = control.lastStep() ? WorkerStage.Finished : WorkerStage.Done;
        StepStartup startup = new StepStartup(transition, control);
        Optional<Finding> refused = startup.refusedValue();
        if ((control.signals().start() != null || refused.isPresent())
                && workers.stream().allMatch(worker -> worker.reached(index, needed))) {
            finishStep(refused);
            return;
        }
        Signals signals = StageBarrier.signals(control, workers, transition.now(), transition.platform.startDelay());
        if (refused.isPresent()) {
            signals = SignalsBuilder.builder(signals).abortStep(true).build();
        }
        if (signals.mayCreateTopics() && !control.signals().mayCreateTopics()) {
            startup.recordKafkaObjects();
        }
        Optional<Ending> refusal = signals.layout() != null && control.signals().layout() == null
                ? startup.refusal(signals.layout())
                : Optional.empty();
        if (refusal.isPresent()) {
            StopHandler.begin(transition, refusal.get());
            return;
        }
        transition.control = control.with(DisruptionGate.advance(transition, control, signals), false);
        if (signals.mayCreateTopics()
                && !control.signals().mayCreateTopics()
                && control.zones().isEmpty()) {
            transition.control = ControlBuilder.builder(transition.control)
                    .zones(transition.platform.zones(workers.size()))
                    .build();
        }
        if (signals.start() == null) {
            startup.await(signals);
        } else {
            follow(requireNonNull(transition.control), signals.start());
        }
    }

    private void follow(Control current, Instant start) {
        Timeline timeline = plan.timeline();
        Optional<Notice> deleting = workers.get(0)
                .reportOn(index)
                .filter(report -> report.stage() == WorkerStage.Closed)
                .map(WorkerReport::blocker);
        Duration overtime = deleting.isPresent()
                ? OVERDUE_TIMEOUT.plus(control.run().deletionTimeout().multipliedBy(disruptions.isEmpty() ? 1 : 2))
                : OVERDUE_TIMEOUT;
        if (transition.now().isAfter(start.plus(timeline.total()).plus(overtime))) {
            StopHandler.begin(
                    transition,
                    Ending.of(
                            Phase.Error,
                            Reason.RunOverdue,
                            "The workers had not finished " + Durations.format(overtime)
                                    + " after the drain should have ended. Check their nodes"));
            return;
        }
        if (index == 0 && control.signals().start() == null) {
            transition.events.add(new Transition.Event(
                    false, Notice.of(Reason.Measuring, "All workers are ready, and the load starts")));
        }
        StepMeasurement soFar = ReportCollector.live(current, workers);
        Results live = soFar == null ? null : soFar.totals().results();
        StatusText.Activity activity = StatusText.activity(current, live, transition.now());
        Notice doing = DisruptionGate.latest(DisruptionGate.attempts(control, workers))
                .map(latest ->
                        new Notice(activity.notice().reason(), activity.notice().message() + ". " + latest))
                .orElse(activity.notice());
        transition.setPhase(Phase.Running, deleting.orElse(doing));
        // Workers drop their live metrics when they close, so the last values stay in the summary during the drain.
        if (live != null || !activity.notice().reason().equals(Reason.Draining.name())) {
            transition.status.summary(StatusText.of(StatusText.stepPrefix(control) + activity.progress(), live));
        }
        transition.live = soFar == null
                ? null
                : new LiveResults(soFar.totals().results(), WorkloadResult.statuses(soFar.named()));
        Signals signals = current.signals();
        if (soFar != null
                && !signals.slowestStage().reached(WorkerStage.Produced)
                // During an outage the rate is low whatever the capacity, so only the time before it counts.
                && signals.disruptions().allowed() == 0
                && plan.consumerDisruptions().stream()
                        .allMatch(each -> transition
                                .now()
                                .isBefore(start.plus(timeline.warmup()).plus(each.at())))
                && farBelowSearchRate(soFar)) {
            transition.control =
                    control.with(SignalsBuilder.builder(signals).abortStep(true).build(), false);
        }
    }

    private boolean farBelowSearchRate(StepMeasurement soFar) {
        return plan.workloads().stream()
                .anyMatch(each -> SustainedRateCheck.steadyRate(each)
                        .filter(rate -> {
                            Results live = soFar.of(each).results();
                            return (each.searched() && SustainedRateCheck.shouldAbort(live, each, rate))
                                    || (control.trial().soak() && SustainedRateCheck.hasSagged(live, each, rate));
                        })
                        .isPresent());
    }

    private void finishStep(Optional<Finding> refused) {
        StepRecorder steps = new StepRecorder(transition, control);
        ReportCollector collected = refused.isPresent()
                ? ReportCollector.none(control, transition.now())
                : ReportCollector.finalReports(transition, control);
        if (collected.fault() != null) {
            StopHandler.begin(transition, Ending.error(collected.fault()));
            return;
        }
        WorkerReport first = workers.get(0).reportOn(index).orElseThrow();
        Leftovers left = first.stage() == WorkerStage.Done ? first.leftovers() : Leftovers.NONE;
        Optional<Ending> redefined = new StepCluster(transition, control).ending();
        Ending verdict = steps.record(
                collected.measurement(),
                redefined
                        .or(() -> refused.map(why -> Ending.of(Phase.Failed, why.reason(), why.evidence())))
                        .orElse(null),
                left);
        Optional<Control> next = steps.next();
        // An Error ends the run, and a disruption that was not done ends a search. Otherwise the search would mistake
        // the broken step for a rate that is too high.
        boolean broken = verdict.phase() == Phase.Error
                || redefined.isPresent()
                || (control.trial().belongsToSearch()
                        && Set.of(Reason.DisruptionRefused.name(), Reason.DisruptionMissed.name())
                                .contains(verdict.reason()));
        if (broken || next.isEmpty()) {
            boolean hidesLoss = verdict.phase() == Phase.Inconclusive
                    && steps.finished().stream().anyMatch(FinishedStep::lostRecords);
            RunFinalizer.finishWithResults(
                    transition,
                    steps,
                    !broken
                            ? null
                            : hidesLoss
                                    ? Ending.of(
                                            Phase.Failed,
                                            Reason.RecordsLost,
                                            "A step lost records. " + verdict.message())
                                    : verdict);
        } else if (!left.topics().isEmpty()) {
            RunFinalizer.finishWithResults(
                    transition,
                    steps,
                    Ending.of(
                            Phase.Error,
                            Reason.CleanUpIncomplete,
                            "Step " + (index + 1)
                                    + " could not delete its topics, so further steps would fill the cluster. "
                                    + (left.cause() == null ? "" : left.cause() + ". ")
                                    + "Allow topic deletion, or use topic.existing or topic.keep"));
        } else {
            KafkaLeftovers.warnOfUndeleted(transition, left, control.target().variant());
            new StepStartup(transition, next.get()).recordKafkaObjects();
            transition.enter(RunStage.Working);
            transition.status.steps(steps.statuses()).stepsOmitted(null);
            transition.control = next.get();
        }
    }
}
