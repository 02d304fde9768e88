package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.exchange.Layout;
import io.kafkabench.api.exchange.Leftovers;
import io.kafkabench.api.exchange.Signals;
import io.kafkabench.api.exchange.WorkerReport;
import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.api.plan.Timeline;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.Summary;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.plan.Campaign;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.search.Sustained;
import io.kafkabench.core.spec.Problem;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A run whose workers exist: moves them through each step, and ends it on their reports. */
final class Working {
    /** How long past the end of its drain a step may take to be reported. */
    private static final Duration OVERTIME = Duration.ofMinutes(3);

    private final Draft draft;
    private final Control control;
    private final List<WorkerView> workers;
    private final int index;

    private Working(Draft draft, Control control) {
        this.draft = draft;
        this.control = control;
        this.workers = draft.seen.workers();
        this.index = control.step().index();
    }

    static void advance(Draft draft) {
        Control control = draft.seen.control();
        Optional<Notice> fault = control == null
                ? Optional.of(Notice.of(
                        Reason.RunStateLost,
                        "The run's control ConfigMap was deleted or damaged. Change spec.rerun to run again"))
                : Faults.first(draft.seen.workers(), control, draft.now()).or(() -> Faults.silence(draft, control));
        if (fault.isPresent()) {
            Stopping.begin(draft, Ending.error(fault.get()));
        } else {
            new Working(draft, requireNonNull(control)).advance();
        }
    }

    private void advance() {
        WorkerStage needed = control.lastStep() ? WorkerStage.Finished : WorkerStage.Done;
        if (control.signals().start() != null && workers.stream().allMatch(worker -> worker.reached(index, needed))) {
            finishStep();
            return;
        }
        Signals signals = Relay.signals(control, workers, draft.now(), draft.platform.startLead());
        if (signals.open() && !control.signals().open()) {
            draft.run().kafkaObjects = control.step().disposable();
            KafkaLeftovers.warnOfKeptTopics(draft, control);
        }
        Optional<Ending> refusal = signals.layout() != null && control.signals().layout() == null
                ? unmeasurableThreshold(signals.layout())
                : Optional.empty();
        if (refusal.isPresent()) {
            Stopping.begin(draft, refusal.get());
            return;
        }
        draft.control = control.with(signals, false);
        if (signals.start() == null) {
            awaitStart(signals);
        } else {
            follow(requireNonNull(draft.control), signals.start());
        }
    }

    /** A client file or an existing topic can rule out a metric, and only worker 0 can read those. In a sweep, another step may measure it. */
    private Optional<Ending> unmeasurableThreshold(Layout layout) {
        Campaign campaign = new Campaign(control.spec(), control.run().runId());
        boolean compacted = layout.compactedTopics().size() == layout.topics().size();
        return campaign.thresholds().stream()
                .filter(rule -> !campaign.isSweep())
                .flatMap(rule -> rule
                        .metric()
                        .whyAbsent(requireNonNullElse(layout.acks(), ""), compacted)
                        .map(why -> new Problem("spec.thresholds", rule.text(), "could never hold: " + why))
                        .stream())
                .findFirst()
                .map(problem -> Ending.of(Phase.Error, Reason.InvalidSpec, problem.toString()));
    }

    private void awaitStart(Signals signals) {
        boolean filling = control.step().backlog() != null && signals.fleet().reached(WorkerStage.Joined);
        WorkerStage awaited = control.step().backlog() == null ? WorkerStage.Ready : WorkerStage.Joined;
        long ready = workers.stream()
                .filter(worker -> worker.reached(index, awaited))
                .count();
        Optional<Notice> obstacle =
                Obstacles.first(workers, index, control.run().workers());
        Notice waiting = filling
                ? Notice.of(Reason.WritingBacklog, "Writing the backlog")
                : Notice.of(
                        Reason.WorkersStarting,
                        "Waiting for workers to start, connect and join their groups: " + ready + " of "
                                + workers.size() + " are ready");
        Duration allowed = control.run()
                .startTimeout()
                .plus(filling ? control.step().timeline().total() : Duration.ZERO);
        if (draft.inStage().compareTo(allowed) > 0) {
            Stopping.begin(
                    draft, timedOut(control, obstacle.orElse(Notice.of(Reason.StartTimeout, waiting.message()))));
            return;
        }
        Phase phase = index == 0 && !filling ? Phase.Starting : Phase.Running;
        obstacle.ifPresentOrElse(why -> draft.announce(phase, why, true), () -> draft.show(phase, waiting));
        draft.summary = Summary.of(
                Summaries.stepPrefix(control) + (filling ? "backlog" : ready + "/" + workers.size() + " ready"));
    }

    static Ending timedOut(Control control, Notice cause) {
        return Ending.of(
                Phase.Error,
                Reason.valueOf(cause.reason()),
                "Not started within workers.startTimeout, "
                        + Durations.format(control.run().startTimeout()) + ". " + cause.message());
    }

    private void follow(Control current, Instant start) {
        Timeline timeline = control.step().timeline();
        Optional<Notice> deleting = workers.get(0)
                .reportOn(index)
                .filter(report -> report.stage() == WorkerStage.Closed)
                .map(WorkerReport::obstacle);
        Duration overtime = deleting.isPresent() ? OVERTIME.plus(control.run().deletionTimeout()) : OVERTIME;
        if (draft.now().isAfter(start.plus(timeline.total()).plus(overtime))) {
            Stopping.begin(
                    draft,
                    Ending.of(
                            Phase.Error,
                            Reason.RunOverdue,
                            "The workers had not finished " + Durations.format(overtime)
                                    + " after the drain should have ended. Check their nodes"));
            return;
        }
        if (index == 0 && control.signals().start() == null) {
            draft.events.add(
                    new Move.Event(false, Notice.of(Reason.Measuring, "All workers are ready, and the load starts")));
        }
        Results live = Gathering.live(current, workers);
        Summaries.showLive(draft, current, live);
        deleting.ifPresent(why -> draft.show(Phase.Running, why));
        Double rate =
                control.spec().hasNonNull("search") ? timeline.spans().get(0).rate() : null;
        Signals signals = current.signals();
        if (rate != null
                && live != null
                && !signals.fleet().reached(WorkerStage.Produced)
                && Sustained.hopeless(live, control.step(), rate)) {
            draft.control = control.with(
                    new Signals(true, signals.fleet(), signals.layout(), start, signals.ends(), true), false);
        }
    }

    private void finishStep() {
        Steps steps = new Steps(draft, control);
        Gathering gathered = Gathering.finals(
                control, workers, draft.platform, steps.current().price());
        if (gathered.fault() != null) {
            Stopping.begin(draft, Ending.error(gathered.fault()));
            return;
        }
        WorkerReport first = workers.get(0).reportOn(index).orElseThrow();
        Leftovers left = first.stage() == WorkerStage.Done ? first.leftovers() : Leftovers.NONE;
        steps.record(gathered.measurement(), null, left);
        Optional<Step> next = steps.next();
        Optional<Ending> error = steps.error();
        if (next.isEmpty() || error.isPresent()) {
            Outcome.measured(draft, steps, error.orElse(null));
        } else if (!left.topics().isEmpty()) {
            Outcome.measured(
                    draft,
                    steps,
                    Ending.of(
                            Phase.Error,
                            Reason.CleanUpIncomplete,
                            "Step " + (index + 1)
                                    + " could not delete its topics, so further steps would fill the cluster. "
                                    + (left.cause() == null ? "" : left.cause() + ". ")
                                    + "Allow topic deletion, or use topic.existing or topic.keep"));
        } else {
            KafkaLeftovers.warnOfUndeleted(draft, left);
            draft.run().kafkaObjects = null;
            draft.enter(RunStage.Working);
            draft.findings = Draft.Findings.ofSteps(steps.headlines());
            draft.control =
                    control.next(steps.finished(), next.get().plan(), next.get().last());
        }
    }
}
