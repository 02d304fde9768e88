package io.kafkabench.core.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.ClusterWatch;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.QueuePlace;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunCause;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.RunStatusBuilder;
import io.kafkabench.api.status.Summary;
import io.kafkabench.core.experiment.Baseline;
import io.kafkabench.core.experiment.Experiment;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.StrimziConnection;
import io.kafkabench.core.schedule.CronSchedule;
import io.kafkabench.core.schedule.NextRunTime;
import io.kafkabench.core.schedule.RunQueue;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.spec.SpecReader;
import io.kafkabench.core.summary.StatusText;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.ControlBuilder;
import io.kafkabench.protocol.report.Protocol;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Starts a run when one is due, takes it through the queue, and launches its workers. */
final class StartHandler {
    private StartHandler() {}

    static void idle(TransitionBuilder transition) {
        transition.recheck = null;
        if (transition.benchmark.deleting()) {
            return;
        }
        if (RunTriggers.suspended(transition.benchmark)) {
            if (transition.status.run() == null) {
                RunTriggers.setSuspended(transition);
            }
        } else if (RunTriggers.needsNewRun(transition)
                || NextRunTime.isDue(transition.status.nextRunTime(), transition.now())
                || scheduleIsBroken(transition)) {
            begin(transition);
        } else if (Settling.followsCluster(transition.benchmark)) {
            transition.recheck = Settling.POLL;
        } else if (transition.status.nextRunTime() != null) {
            transition.recheck = Duration.between(transition.now(), transition.status.nextRunTime());
        }
    }

    /** An invalid schedule ends a run as an Error, so a benchmark that no longer runs cannot stay Passed. */
    private static boolean scheduleIsBroken(TransitionBuilder transition) {
        try {
            CronSchedule.of(transition.benchmark.spec());
            return false;
        } catch (InvalidSpecException e) {
            return !transition.hasReason(Reason.InvalidSpec);
        }
    }

    private static void begin(TransitionBuilder transition) {
        Benchmark benchmark = transition.benchmark;
        int number = transition.status.run() == null ? 1 : transition.run().number() + 1;
        String id = SpecIdentity.digest(benchmark.uid() + "/" + number).substring(0, 10);
        String clusterId = number == 1 ? null : RunQueue.place(transition.run()).clusterId();
        RunCause cause = RunTriggers.cause(transition);
        ClusterWatch watch = number == 1 ? null : transition.run().watch();
        transition.status.run(RunStatusBuilder.builder()
                .id(id)
                .cause(cause)
                .queue(clusterId == null ? null : new QueuePlace(clusterId, false, null))
                .number(number)
                .specHash(SpecIdentity.runHash(benchmark.spec()))
                .concurrencyKey(RunQueue.key(benchmark.spec(), benchmark.namespace()))
                .startTime(transition.now())
                .stage(RunStage.Settling)
                .stageTime(transition.now())
                .build());
        // While the phase was Pending, no user can have seen the warnings about the last run's leftovers.
        if (transition.status.phase() != Phase.Pending) {
            transition.warnings.clear();
        }
        transition.clearResults();
        transition.status.nextRunTime(null).summary(null);
        transition.setPhase(Phase.Pending, Reason.PreviousRunStopping, "");
        try {
            CronSchedule.of(benchmark.spec());
            int workers = firstControl(transition, benchmark.spec()).run().workers();
            transition.updateRun(
                    run -> run.workers(workers).watch(transition.clusters().isEmpty() ? null : watch));
            if (cause == RunCause.ClusterChange) {
                transition.events.add(new Transition.Event(
                        false,
                        Notice.of(
                                Reason.ClusterChanged,
                                "The last verdict was for an earlier cluster, so run " + id
                                        + " follows once this one has settled")));
            }
            startIfFirstInQueue(transition);
        } catch (InvalidSpecException e) {
            RunFinalizer.finishWithoutResults(transition, Ending.of(Phase.Error, Reason.InvalidSpec, e.getMessage()));
        }
    }

    static void startIfFirstInQueue(TransitionBuilder transition) {
        transition.updateRun(
                run -> run.concurrencyKey(RunQueue.key(transition.benchmark.spec(), transition.benchmark.namespace())));
        if (!Settling.advance(transition)) {
            return;
        } else if (transition.run().stage() == RunStage.Settling) {
            transition.enter(RunStage.Queued);
        }
        Optional<Notice> ahead = Turns.waitingFor(transition);
        if (ahead.isPresent()) {
            transition.announce(Phase.Queued, ahead.get(), false);
            transition.recheck = Duration.ofSeconds(2);
        } else {
            transition.enter(RunStage.Launching);
            transition.updateRun(run -> run.startTime(transition.now()).protocol(Protocol.VERSION));
            transition.status.nextRunTime(null);
            transition.announce(
                    Phase.Starting,
                    Notice.of(
                            Reason.WorkersStarting,
                            "Starting run " + transition.run().id() + " on "
                                    + StatusText.workers(transition.run().workers())),
                    false);
            transition.status.summary(Summary.of("0/" + transition.run().workers() + " ready"));
            transition.recheck = Duration.ZERO;
        }
    }

    static void launch(TransitionBuilder transition) {
        Control control;
        try {
            control = transition.observation.control() != null
                    ? transition.observation.control()
                    : ControlBuilder.builder(firstControl(transition, transition.resolvedSpec()))
                            .afterChange(transition.clusters().mayBeCatchingUp(transition.now()))
                            .build();
        } catch (StrimziConnection.NotReadyException e) {
            awaitStrimzi(transition, Notice.of(Reason.StrimziNotReady, String.valueOf(e.getMessage())));
            return;
        } catch (InvalidSpecException e) {
            StopHandler.begin(transition, Ending.of(Phase.Error, Reason.InvalidSpec, e.getMessage()));
            return;
        }
        Optional<String> noBaseline = transition.observation.control() != null
                ? Optional.empty()
                : transition.baseline(RunPlanner.of(control)).whyUnusable();
        if (noBaseline.isPresent()) {
            StopHandler.begin(transition, Ending.of(Phase.Error, Reason.BaselineMissing, noBaseline.get()));
            return;
        }
        Notice refusal = transition.observation.refusal();
        if (transition.observation.control() != null
                && transition.observation.workers().stream()
                        .allMatch(worker ->
                                worker.presence() != ObservedWorker.Presence.Absent || worker.report() != null)) {
            // The stage time is not reset, because the start timeout counts from the launch.
            transition.updateRun(run -> run.stage(RunStage.Working));
            RunHandler.advance(transition);
        } else if (transition.timeInStage().compareTo(control.run().startTimeout()) > 0) {
            BenchmarkStatus last = transition.benchmark.status();
            StopHandler.begin(
                    transition,
                    StepStartup.timedOut(
                            control,
                            transition.hasReason(Reason.LaunchRefused)
                                    ? Notice.of(Reason.LaunchRefused, String.valueOf(last.message()))
                                    : Notice.of(Reason.StartTimeout, "the workers could not be created")));
        } else if (refusal != null) {
            transition.announce(Phase.Starting, refusal, true);
        } else {
            transition.control = control;
            transition.action = Transition.Action.Launch;
        }
    }

    /** The cluster was ready a moment ago, when the run left the queue. */
    private static void awaitStrimzi(TransitionBuilder transition, Notice why) {
        Control unresolved = firstControl(transition, transition.benchmark.spec());
        if (transition.timeInStage().compareTo(unresolved.run().startTimeout()) > 0) {
            StopHandler.begin(transition, StepStartup.timedOut(unresolved, why));
        } else {
            transition.announce(Phase.Starting, why, true);
        }
    }

    private static Control firstControl(TransitionBuilder transition, JsonNode spec) {
        RunPlanner planner =
                new RunPlanner(SpecIdentity.withoutEnv(spec), transition.run().id());
        RunPlan plan = planner.plan(Long.parseUnsignedLong(
                SpecIdentity.digest(transition.benchmark.uid() + "/link/"
                                + transition.run().number())
                        .substring(0, 12),
                16));
        transition.platform.check(SpecReader.read(transition.benchmark.spec()));
        Experiment experiment = Experiment.of(planner, Baseline.none(planner));
        Trial trial = experiment.next(List.of()).orElseThrow();
        return Control.first(
                planner.json(), plan, trial, planner.step(0, trial).plan(), experiment.nextIsLast(List.of()));
    }
}
