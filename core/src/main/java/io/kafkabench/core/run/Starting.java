package io.kafkabench.core.run;

import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.plan.RunPlan;
import io.kafkabench.api.spec.Concurrency;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.api.status.Summary;
import io.kafkabench.core.plan.Campaign;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.spec.InvalidSpecException;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.spec.SpecReader;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** From rest to a run whose workers all exist. */
final class Starting {
    private Starting() {}

    static void idle(Draft draft) {
        draft.recheck = null;
        if (draft.benchmark.deleting()) {
            return;
        }
        if (Triggers.suspended(draft.benchmark)) {
            if (draft.run == null) {
                Triggers.showSuspended(draft);
            }
        } else if (Triggers.unanswered(draft) || Ticks.isDue(draft) || scheduleIsBroken(draft)) {
            begin(draft);
        } else if (draft.nextRunTime != null) {
            draft.recheck = Duration.between(draft.now(), draft.nextRunTime);
        }
    }

    /** It ends as an Error at once. A benchmark that has silently stopped running must not stay green. */
    private static boolean scheduleIsBroken(Draft draft) {
        return !draft.shows(Reason.InvalidSpec) && Ticks.isInvalid(draft);
    }

    private static void begin(Draft draft) {
        Benchmark benchmark = draft.benchmark;
        int number = draft.run == null ? 1 : draft.run.number + 1;
        String id = SpecIdentity.digest(benchmark.uid() + "/" + number).substring(0, 10);
        draft.run = new RunDraft(new RunStatus(
                id,
                number,
                SpecIdentity.runHash(benchmark.spec()),
                0,
                Turns.key(benchmark),
                draft.now(),
                null,
                RunStage.Queued,
                draft.now(),
                null,
                null,
                null,
                null));
        // While the next run was pending, nobody can have seen what the last one left behind.
        if (draft.phase != Phase.Pending) {
            draft.warnings.clear();
        }
        draft.findings = Draft.Findings.NONE;
        draft.nextRunTime = null;
        draft.summary = null;
        draft.show(Phase.Pending, Reason.PreviousRunStopping, "");
        try {
            Schedule.of(benchmark.spec());
            draft.run().workers = firstControl(draft).run().workers();
            takeTurn(draft);
        } catch (InvalidSpecException e) {
            Outcome.unmeasured(draft, Ending.of(Phase.Error, Reason.InvalidSpec, e.getMessage()));
        }
    }

    static void takeTurn(Draft draft) {
        draft.run().concurrencyKey = Turns.key(draft.benchmark);
        boolean queues = !draft.benchmark.spec().path("concurrency").asText().equals(Concurrency.Allow.name());
        Optional<String> ahead = queues ? draft.platform.ahead(draft.run().status()) : Optional.empty();
        if (ahead.isPresent()) {
            draft.announce(
                    Phase.Queued,
                    Notice.of(
                            Reason.WaitingForTurn,
                            "Waiting for " + ahead.get()
                                    + ", which uses the same Kafka cluster. Set concurrency: Allow to run beside it"),
                    false);
            draft.recheck = Duration.ofSeconds(2);
        } else {
            draft.enter(RunStage.Launching);
            draft.run().startTime = draft.now();
            draft.nextRunTime = null;
            draft.announce(
                    Phase.Starting,
                    Notice.of(
                            Reason.WorkersStarting,
                            "Starting run " + draft.run().id + " on " + Summaries.workers(draft.run().workers)),
                    false);
            draft.summary = Summary.of("0/" + draft.run().workers + " ready");
            draft.recheck = Duration.ZERO;
        }
    }

    static void launch(Draft draft) {
        Control control;
        try {
            control = draft.seen.control() != null ? draft.seen.control() : firstControl(draft);
        } catch (InvalidSpecException e) {
            Stopping.begin(draft, Ending.of(Phase.Error, Reason.InvalidSpec, e.getMessage()));
            return;
        }
        Notice refusal = draft.seen.refusal();
        if (draft.seen.control() != null
                && draft.seen.workers().stream()
                        .allMatch(
                                worker -> worker.presence() != WorkerView.Presence.Absent || worker.report() != null)) {
            // The start timeout goes on counting from the launch.
            draft.run().stage = RunStage.Working;
            Working.advance(draft);
        } else if (draft.inStage().compareTo(control.run().startTimeout()) > 0) {
            BenchmarkStatus last = draft.benchmark.status();
            Stopping.begin(
                    draft,
                    Working.timedOut(
                            control,
                            draft.shows(Reason.LaunchRefused)
                                    ? Notice.of(Reason.LaunchRefused, String.valueOf(last.message()))
                                    : Notice.of(Reason.StartTimeout, "the workers could not be created")));
        } else if (refusal != null) {
            draft.announce(Phase.Starting, refusal, true);
        } else {
            draft.control = control;
            draft.action = Move.Action.Launch;
        }
    }

    private static Control firstControl(Draft draft) {
        Campaign campaign = new Campaign(SpecIdentity.shareable(draft.benchmark.spec()), draft.run().id);
        RunPlan plan = campaign.plan(Long.parseUnsignedLong(
                SpecIdentity.digest(draft.benchmark.uid() + "/link/" + draft.run().number)
                        .substring(0, 12),
                16));
        draft.platform.check(SpecReader.read(draft.benchmark.spec()));
        Step step = campaign.next(List.of()).orElseThrow();
        return Control.first(campaign.json(), plan, step.plan(), step.last());
    }
}
