package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.Release;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.HistoryEntryBuilder;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.core.experiment.History;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.summary.ClusterDifferences;
import io.kafkabench.core.summary.RunSummarizer;
import io.kafkabench.core.summary.StatusText;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.WorkerStage;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Records a run's outcome in the status, in the history and in the result to store. */
final class RunFinalizer {
    private static final int MAX_DIFFERENCES = 3;

    private RunFinalizer() {}

    /** Ends a run that never had a worker. */
    static void finishWithoutResults(TransitionBuilder transition, Ending ending) {
        publish(transition, ending, transition.benchmark.spec(), List.of());
        transition.enter(RunStage.Releasing);
        transition.recheck = Duration.ZERO;
    }

    /** Ends a run whose control document is gone. The current step is lost, but finished steps stay in the status. */
    static void withoutControl(TransitionBuilder transition, Ending ending) {
        publish(transition, ending, transition.benchmark.spec(), List.of());
        transition.enter(RunStage.CleaningUp);
    }

    /** Ends a run with the results of its steps. {@code interruption} is the outcome if the run ended early. */
    static void finishWithResults(TransitionBuilder transition, StepRecorder steps, @Nullable Ending interruption) {
        Control control = requireNonNull(transition.observation.control());
        RunSummarizer summary = steps.summarize();
        transition.clearResults();
        summary.addTo(transition.status, interruption != null);
        transition.warnings.addAll(summary.warnings(control.run()));
        if (control.signals().mayCreateTopics()) {
            KafkaLeftovers.warnOfKeptTopics(transition, control);
        }
        boolean stores = !summary.combinations().isEmpty() && !transition.benchmark.deleting();
        transition.updateRun(run -> run.resultConfigMap(stores ? transition.platform.resultName(run.id()) : null));
        publish(
                transition,
                interruption != null ? interruption : withoutFalseBaseline(transition, summary),
                control.spec(),
                summary.combinations());
        transition.enter(RunStage.CleaningUp);
        if (stores) {
            transition.runResult = new RunResult(
                    Documents.FORMAT,
                    transition.benchmark.name(),
                    Release.VERSION,
                    control.spec(),
                    transition.buildStatus(),
                    summary.combinations(),
                    steps.finished().size(),
                    List.of());
        }
        boolean allReported = transition.observation.workers().stream()
                .allMatch(worker -> worker.reached(control.stepIndex(), WorkerStage.Finished));
        transition.control = control.with(
                allReported ? control.signals().withSlowestStage(WorkerStage.Finished) : control.signals(), true);
    }

    private static boolean clusterChanged(TransitionBuilder transition) {
        return transition.warnings.stream().anyMatch(warning -> warning.is(Reason.ClusterChanged));
    }

    /** Only a run that becomes the baseline may skip the thresholds on it. */
    private static Ending withoutFalseBaseline(TransitionBuilder transition, RunSummarizer summary) {
        Ending verdict = summary.verdict();
        return verdict.phase() == Phase.Passed
                        && clusterChanged(transition)
                        && summary.combinations().stream()
                                .flatMap(each -> each.thresholds().stream())
                                .anyMatch(rule -> rule.outcome() == ThresholdResult.Outcome.Skipped)
                ? Ending.of(
                        Phase.Inconclusive,
                        Reason.ClusterChanged,
                        "A broker was restarted or changed during the run, so it cannot become the baseline. See the warnings, and change spec.rerun to run again")
                : verdict;
    }

    /** Compares the first candidate's cluster with that of the latest run that measured one undisturbed. */
    private static List<String> sinceLastRun(TransitionBuilder transition, List<RunResult.Combination> candidates) {
        Function<List<RunResult.Combination>, Stream<Environment.ClusterShape>> cluster =
                all -> all.stream().limit(1).flatMap(each -> Stream.ofNullable(each.cluster()));
        return cluster.apply(candidates)
                .flatMap(own -> transition.history().stream()
                        .filter(entry -> entry.resultConfigMap() != null && entry.clusterChanged() == null)
                        .limit(1)
                        .flatMap(entry -> transition.platform.baseline(null, List.of(entry.id())).stream())
                        .flatMap(run -> cluster.apply(run.combinations()))
                        .flatMap(before -> ClusterDifferences.ofBrokers(before, own)))
                .limit(MAX_DIFFERENCES)
                .toList();
    }

    private static void publish(
            TransitionBuilder transition, Ending ending, JsonNode spec, List<RunResult.Combination> candidates) {
        transition.setPhase(ending.phase(), new Notice(ending.reason(), ending.message()));
        transition.events.add(new Transition.Event(
                ending.phase() != Phase.Passed && ending.phase() != Phase.Cancelled,
                new Notice(ending.reason(), ending.phase() + ": " + ending.message())));
        transition.updateRun(run -> run.completionTime(transition.now()).ending(null));

        Results results = transition.status.results();
        Capacity capacity = transition.status.capacity();
        int steps = requireNonNullElse(transition.status.steps(), List.of()).size()
                + requireNonNullElse(transition.status.stepsOmitted(), 0);
        String progress = steps > 0
                ? steps + (steps == 1 ? " step" : " steps")
                : results == null ? "-" : results.partial() ? "partial" : "100%";
        List<String> differences = sinceLastRun(transition, candidates);
        HistoryEntry entry = HistoryEntryBuilder.builder()
                .cause(transition.run().cause())
                .differences(differences.isEmpty() ? null : differences)
                .clusterChanged(clusterChanged(transition) ? true : null)
                .id(transition.run().id())
                .number(transition.run().number())
                .phase(ending.phase())
                .reason(ending.reason())
                .completionTime(transition.now())
                .workload(SpecIdentity.workloadHash(spec))
                .results(results == null ? null : Headline.of(results))
                .capacityRecordsPerSecond(capacity == null ? null : capacity.recordsPerSecond())
                .resultConfigMap(transition.run().resultConfigMap())
                .build();
        transition
                .status
                .summary(StatusText.of(progress, results))
                .history(History.add(transition.history(), entry, spec, transition.benchmark.spec()));
    }
}
