package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.Release;
import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.CombinationStatus;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.core.plan.Campaign;
import io.kafkabench.core.spec.SpecIdentity;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a run its outcome: in the status, the history and the saved result. */
final class Outcome {
    private static final int MAX_WARNINGS = 12;

    private Outcome() {}

    /** For a run that never had a worker. */
    static void unmeasured(Draft draft, Ending ending) {
        publish(draft, ending, draft.benchmark.spec());
        draft.enter(RunStage.Releasing);
        draft.recheck = Duration.ZERO;
    }

    /** For a run whose control document is gone, and with it the way to its figures. Finished steps stay in the status. */
    static void lost(Draft draft, Ending ending) {
        publish(draft, ending, draft.benchmark.spec());
        draft.enter(RunStage.CleaningUp);
    }

    /** {@code interruption} is the outcome of a run that did not reach its end. */
    static void measured(Draft draft, Steps steps, @Nullable Ending interruption) {
        Campaign campaign = steps.campaign;
        Control control = requireNonNull(draft.seen.control());
        Conclusions conclusions = new Conclusions(steps);
        List<RunResult.Combination> combinations = conclusions.combinations;
        RunResult.Combination only = campaign.isSweep() || combinations.isEmpty() ? null : combinations.get(0);
        draft.findings = new Draft.Findings(
                only == null ? null : only.results(),
                only == null ? List.of() : only.thresholds(),
                only == null || interruption != null ? null : only.capacity(),
                only == null ? List.of() : only.spread(),
                campaign.hasSteps() ? conclusions.stepStatuses : List.of(),
                campaign.hasSteps() ? conclusions.stepStatuses.size() : 0,
                campaign.isSweep() && (campaign.isSearch() || campaign.repeats() > 1)
                        ? combinations.stream().map(Outcome::headline).toList()
                        : List.of(),
                steps.baseline.name());
        Stream.of(
                        steps.baseline.warning().stream(),
                        conclusions.warnings.values().stream(),
                        campaign.warnings(control.run()).stream()
                                .filter(warning -> !conclusions.warnings.containsKey(warning.reason())))
                .flatMap(each -> each)
                .limit(MAX_WARNINGS)
                .forEach(draft.warnings::add);
        if (control.signals().open()) {
            KafkaLeftovers.warnOfKeptTopics(draft, control);
        }
        boolean saves = !combinations.isEmpty() && !draft.benchmark.deleting();
        draft.run().resultConfigMap = saves ? draft.platform.resultName(draft.run().id) : null;
        publish(draft, interruption != null ? interruption : conclusions.verdict(), campaign.json());
        draft.enter(RunStage.CleaningUp);
        if (saves) {
            draft.platform
                    .save(new RunResult(
                            Documents.FORMAT,
                            draft.benchmark.name(),
                            Release.VERSION,
                            campaign.json(),
                            draft.move().status(),
                            combinations,
                            conclusions.stepStatuses.size(),
                            List.of()))
                    .ifPresent(why -> notStored(draft, why));
        }

        draft.control = control.with(control.signals(), true);
    }

    static void notStored(Draft draft, String why) {
        draft.warnOnce(Notice.of(
                Reason.ResultNotStored, "The full result could not be stored, so the status is all there is: " + why));
    }

    private static void publish(Draft draft, Ending ending, JsonNode spec) {
        RunDraft run = draft.run();
        Notice notice = new Notice(ending.reason(), ending.message());
        draft.show(ending.phase(), notice);
        draft.events.add(new Move.Event(
                ending.phase() != Phase.Passed && ending.phase() != Phase.Cancelled,
                new Notice(ending.reason(), ending.phase() + ": " + ending.message())));
        Results results = draft.findings.results();
        Capacity capacity = draft.findings.capacity();
        int steps = draft.findings.stepCount();
        draft.summary = Summaries.of(
                steps > 0
                        ? steps + (steps == 1 ? " step" : " steps")
                        : results == null ? "-" : results.partial() ? "partial" : "100%",
                results);
        run.completionTime = draft.now();
        run.ending = null;
        draft.history = History.add(
                draft.history,
                new HistoryEntry(
                        run.id,
                        run.number,
                        ending.phase(),
                        ending.reason(),
                        draft.now(),
                        SpecIdentity.workloadHash(spec),
                        false,
                        results == null ? null : Headline.of(results),
                        capacity == null ? null : capacity.recordsPerSecond(),
                        run.resultConfigMap),
                draft.benchmark.spec());
    }

    private static CombinationStatus headline(RunResult.Combination each) {
        return new CombinationStatus(
                each.name(),
                each.parameters(),
                each.verdict().phase(),
                each.results() == null ? null : Headline.of(each.results()),
                each.capacity(),
                Draft.orAbsent(each.spread()));
    }
}
