package io.kafkabench.core.run;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.Summary;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.check.Measurability;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.summary.StatusText;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Signals;
import io.kafkabench.protocol.report.StepLayout;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.protocol.text.Problem;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Follows a step until its load starts: allows its topics, checks what worker 0 found, and keeps the start's deadline. */
record StepStartup(TransitionBuilder transition, Control control) {
    /** Stores the names of the step's topics and groups, so that they can be deleted after any crash. */
    void recordKafkaObjects() {
        transition.updateRun(run -> run.kafkaObjects(control.step().objectsToDelete())
                .variant(
                        control.target().variant().isEmpty()
                                ? null
                                : control.target().variant()));
        KafkaLeftovers.warnOfKeptTopics(transition, control);
    }

    /** Returns why the run must end, now that worker 0 has reached Kafka and prepared the topics. */
    Optional<Ending> refusal(StepLayout layout) {
        return unmeasurableThreshold(layout)
                .or(() -> Turns.connect(
                        transition, firstWorker().map(WorkerReport::clusterIds).orElse(List.of())));
    }

    private Optional<WorkerReport> firstWorker() {
        return transition.observation.workers().get(0).reportOn(control.stepIndex());
    }

    /** In a search over a field, Kafka may refuse the topics of a high value. That step fails without starting, and the search goes on. */
    Optional<Finding> refusedValue() {
        return firstWorker().stream()
                .flatMap(report -> report.warnings().stream())
                .map(WorkerReport.Warning::finding)
                .filter(finding -> finding.reason() == Reason.TopicCreationRefused)
                .findFirst();
    }

    /**
     * Checks the thresholds against what only worker 0 can read: the client properties file and existing topics. A sweep or a variant is not checked, because another step may measure the metric.
     */
    private Optional<Ending> unmeasurableThreshold(StepLayout layout) {
        RunPlanner planner = RunPlanner.of(control);
        StepPlan plan = control.step();
        List<TopicLayout> layouts = layout.workloads();
        if (layouts.size() != plan.workloads().size()) {
            return Optional.of(Ending.of(Phase.Error, Reason.BadReport, "Worker 0 did not prepare every workload"));
        }
        return planner.thresholds().stream()
                .filter(rule -> !planner.hasCandidates())
                .flatMap(rule -> {
                    List<Optional<String>> reasons = plan.workloads().stream()
                            .filter(each -> rule.isAbout(each))
                            .map(each -> rule.metric()
                                    .whyAbsent(Measurability.unmetRequirements(
                                            each,
                                            requireNonNullElse(
                                                    layouts.get(each.index()).acks(), ""),
                                            layouts.get(each.index()).compactionHidesLoss())))
                            .toList();
                    return reasons.stream()
                            .limit(reasons.stream().allMatch(Optional::isPresent) ? 1 : 0)
                            .map(why -> new Problem(
                                    "spec.thresholds", rule.text(), "could never hold: " + why.orElseThrow()));
                })
                .findFirst()
                .map(problem -> Ending.of(Phase.Error, Reason.InvalidSpec, problem.toString()));
    }

    void await(Signals signals) {
        StepPlan plan = control.step();
        int index = plan.index();
        List<ObservedWorker> workers = transition.observation.workers();
        boolean filling = plan.hasBacklog() && signals.slowestStage().reached(WorkerStage.Joined);
        WorkerStage awaited = !plan.hasBacklog() ? WorkerStage.Ready : WorkerStage.Joined;
        long ready = workers.stream()
                .filter(worker -> worker.reached(index, awaited))
                .count();
        Optional<Notice> blocker =
                StartupBlockers.first(workers, index, control.run().workers());
        Notice waiting = filling
                ? Notice.of(Reason.WritingBacklog, "Writing the backlog")
                : Notice.of(
                        Reason.WorkersStarting,
                        "Waiting for workers to start, connect and join their groups: " + ready + " of "
                                + workers.size() + " are ready");
        if (firstWorker()
                .map(WorkerReport::blocker)
                .filter(why -> why.is(Reason.ClusterChanging))
                .isPresent()) {
            // Worker 0 keeps the deadline of this wait, and the workers' own time starts after it.
            transition.enter(RunStage.Working);
        }
        Duration allowed =
                control.run().startTimeout().plus(filling ? plan.timeline().total() : Duration.ZERO);
        if (transition.timeInStage().compareTo(allowed) > 0) {
            StopHandler.begin(
                    transition, timedOut(control, blocker.orElse(Notice.of(Reason.StartTimeout, waiting.message()))));
            return;
        }
        Phase phase = index == 0 && !filling ? Phase.Starting : Phase.Running;
        blocker.ifPresentOrElse(
                why -> transition.announce(phase, why, true), () -> transition.setPhase(phase, waiting));
        transition.status.summary(Summary.of(
                StatusText.stepPrefix(control) + (filling ? "backlog" : ready + "/" + workers.size() + " ready")));
    }

    static Ending timedOut(Control control, Notice cause) {
        return Ending.of(
                Phase.Error,
                Reason.valueOf(cause.reason()),
                "Not started within workers.startTimeout, "
                        + Durations.format(control.run().startTimeout()) + ". " + cause.message());
    }
}
