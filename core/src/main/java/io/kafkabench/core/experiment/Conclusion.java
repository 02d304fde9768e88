package io.kafkabench.core.experiment;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.RunResultCombinationBuilder;
import io.kafkabench.api.status.Choice;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.verdict.Caveats;
import io.kafkabench.core.verdict.ThresholdEvaluator;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Holds what an experiment showed. {@code verdict} is computed on demand, since a run that was cut short has one of its own. */
public record Conclusion(List<Outcome> candidates, Optional<Choice> choice, Supplier<Ending> verdict) {
    private static final List<Phase> WORST_FIRST =
            List.of(Phase.Failed, Phase.Error, Phase.Cancelled, Phase.Inconclusive, Phase.Passed);
    public static final Comparator<Phase> WORST = Comparator.comparingInt(WORST_FIRST::indexOf);

    /** Holds one candidate's result.
     *
     * @param shown those of its steps whose warnings and disruptions belong in the run's status
     * @param caveats what it did not reach or check
     * @param comparisons what each of its thresholds on the baseline or a variant found, if it held
     * @param limited true if it did not fail, but too little is known to compare it
     */
    public record Outcome(
            Candidate candidate,
            RunResult.Combination result,
            List<StepSummary> steps,
            List<StepSummary> shown,
            List<String> caveats,
            List<String> comparisons,
            boolean limited) {
        static List<String> held(Candidate candidate, List<Ruling> rulings) {
            return rulings.stream()
                    .filter(each -> each.result().outcome() == ThresholdResult.Outcome.Passed)
                    .map(each -> (candidate.name().isEmpty() ? "" : "With " + candidate.name() + ", ")
                            + each.finding().evidence() + ", which is within the margin")
                    .toList();
        }
    }

    /** Begins a candidate's stored result with what identifies it. */
    static RunResultCombinationBuilder result(Candidate candidate, List<StepSummary> steps) {
        return RunResultCombinationBuilder.builder()
                .name(candidate.name())
                .variant(
                        candidate.variant().name().isEmpty()
                                ? null
                                : candidate.variant().name())
                .parameters(candidate.parameters())
                .cluster(steps.stream()
                        .flatMap(step -> Stream.ofNullable(step.cluster()))
                        .findFirst()
                        .orElse(null));
    }

    /** Returns the verdict of a run in which everything must pass. {@code parts} are its steps or its searches, and {@code noun} says which. */
    static Ending ofAll(List<Outcome> candidates, List<Phase> parts, String noun, Reason passed) {
        RunResult.Combination worst = candidates.stream()
                .map(Outcome::result)
                .min(Comparator.comparing(each -> each.verdict().phase(), WORST))
                .orElseThrow();
        if (worst.verdict().phase() == Phase.Passed) {
            List<String> held = candidates.stream()
                    .flatMap(each -> each.comparisons().stream())
                    .toList();
            return Ending.of(
                    Phase.Passed,
                    passed,
                    "All " + parts.size() + " " + noun + " passed" + qualifications(candidates, "steps")
                            + held.stream()
                                    .limit(1)
                                    .map(first -> ". " + first
                                            + (held.size() == 1
                                                    ? ""
                                                    : held.size() == 2
                                                            ? ", and so is the other comparison"
                                                            : ", and so are the other " + (held.size() - 1)
                                                                    + " comparisons"))
                                    .collect(joining()));
        }
        String why = (worst.name().isEmpty() ? "" : "At " + worst.name() + ": ")
                + worst.verdict().message();
        return !parts.contains(worst.verdict().phase())
                ? Ending.of(
                        worst.verdict().phase(), Reason.valueOf(worst.verdict().reason()), why)
                : Ending.of(
                        worst.verdict().phase(),
                        Reason.StepsFailed,
                        parts.stream().filter(part -> part != Phase.Passed).count() + " of " + parts.size() + " " + noun
                                + " did not pass. " + why);
    }

    /** Returns the verdict of a run that passes if any candidate does. It fails only if all do. */
    static Ending ofAny(List<Outcome> candidates, Choice choice, Reason passed) {
        List<Outcome> passing = candidates.stream()
                .filter(each -> each.result().verdict().phase() == Phase.Passed)
                .toList();
        if (passing.isEmpty()) {
            RunResult.Combination best = candidates.stream()
                    .map(Outcome::result)
                    .max(Comparator.comparing(each -> each.verdict().phase(), WORST))
                    .orElseThrow();
            return Ending.of(
                    best.verdict().phase(),
                    Reason.valueOf(best.verdict().reason()),
                    "No candidate passed. At " + best.name() + ": "
                            + best.verdict().message());
        } else if (choice.name() == null && choice.ties().isEmpty()) {
            return Ending.of(Phase.Inconclusive, Reason.GeneratorLimited, choice.message());
        }
        return Ending.of(
                Phase.Passed,
                passed,
                choice.message()
                        + qualifications(
                                passing.stream()
                                        .filter(each -> choice.name() == null
                                                || choice.name()
                                                        .equals(each.result().name()))
                                        .toList(),
                                "steps"));
    }

    private static String qualifications(List<Outcome> candidates, String parts) {
        return ThresholdEvaluator.skipped(candidates.stream()
                        .flatMap(each -> each.result().thresholds().stream())
                        .toList())
                + Caveats.summarize(
                        candidates.stream()
                                .flatMap(each -> each.caveats().stream())
                                .toList(),
                        parts);
    }
}
