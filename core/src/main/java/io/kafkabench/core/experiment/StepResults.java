package io.kafkabench.core.experiment;

import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.WorkloadResult;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.protocol.report.FinishedStep;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gives a run's finished steps. {@code stored} returns a step's full result by its index, or empty if it was not stored or has been deleted. */
public record StepResults(RunPlanner planner, List<FinishedStep> finished, IntFunction<Optional<StepResult>> stored) {
    /** Reads one candidate's steps in turn, so that only one full result is in memory at a time. */
    List<StepSummary> of(Candidate candidate, Consumer<StepResult> each) {
        return IntStream.range(0, finished.size())
                .filter(index -> finished.get(index).trial().candidate() == candidate.index())
                .mapToObj(index -> {
                    Optional<StepResult> result = stored.apply(index);
                    result.ifPresent(each);
                    FinishedStep step = finished.get(index);
                    return new StepSummary(
                            index,
                            planner.name(step.trial()).text(),
                            step,
                            result.map(StepResult::verdict)
                                    .orElse(Ending.of(
                                            step.phase(), Reason.ResultNotStored, "Its full result is missing")),
                            result.map(StepResult::results).orElse(null),
                            result.map(StepResult::thresholds).orElse(List.of()),
                            result.map(StepResult::warnings).orElse(List.of()),
                            result.map(StepResult::caveats).orElse(List.of()),
                            result.map(StepResult::bottleneck).orElse(null),
                            result.map(StepResult::disruptions).orElse(List.of()),
                            WorkloadResult.statuses(
                                    result.map(StepResult::workloads).orElse(null)),
                            result.map(StepResult::samples).orElse(Map.of()),
                            result.map(StepResult::environment)
                                    .map(Environment::cluster)
                                    .orElse(null));
                })
                .toList();
    }

    /** Returns the candidates that have a finished step, in the spec's order. */
    Stream<Candidate> candidates() {
        return planner.candidates().stream()
                .filter(each -> finished.stream().anyMatch(step -> step.trial().candidate() == each.index()));
    }
}
