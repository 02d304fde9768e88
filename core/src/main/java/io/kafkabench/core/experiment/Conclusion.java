package io.kafkabench.core.experiment;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.verdict.Caveats;
import io.kafkabench.core.verdict.ThresholdEvaluator;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/** Holds what an experiment showed. {@code verdict} is computed on demand, since a run that was cut short has one of its own. */
public record Conclusion(List<Outcome> candidates, Supplier<Ending> verdict) {
    private static final List<Phase> WORST_FIRST =
            List.of(Phase.Failed, Phase.Error, Phase.Cancelled, Phase.Inconclusive, Phase.Passed);
    public static final Comparator<Phase> WORST = Comparator.comparingInt(WORST_FIRST::indexOf);

    /**
     * Holds one candidate's result.
     *
     * @param shown those of its steps whose warnings and disruptions belong in the run's status
     * @param caveats what it did not reach or check
     */
    public record Outcome(
            RunResult.Combination result, List<StepSummary> steps, List<StepSummary> shown, List<String> caveats) {}

    /** Returns the verdict of a run in which everything must pass. {@code parts} are its steps or its searches, and {@code noun} says which. */
    static Ending ofAll(List<Outcome> candidates, List<Phase> parts, String noun, Reason passed) {
        RunResult.Combination worst = candidates.stream()
                .map(Outcome::result)
                .min(Comparator.comparing(each -> each.verdict().phase(), WORST))
                .orElseThrow();
        if (worst.verdict().phase() == Phase.Passed) {
            return Ending.of(
                    Phase.Passed,
                    passed,
                    "All " + parts.size() + " " + noun + " passed"
                            + ThresholdEvaluator.skipped(candidates.stream()
                                    .flatMap(each -> each.result().thresholds().stream())
                                    .toList())
                            + Caveats.summarize(
                                    candidates.stream()
                                            .flatMap(each -> each.caveats().stream())
                                            .toList(),
                                    "steps"));
        }
        return Ending.of(
                worst.verdict().phase(),
                Reason.StepsFailed,
                parts.stream().filter(part -> part != Phase.Passed).count() + " of " + parts.size() + " " + noun
                        + " did not pass. " + (worst.name().isEmpty() ? "" : "At " + worst.name() + ": ")
                        + worst.verdict().message());
    }
}
