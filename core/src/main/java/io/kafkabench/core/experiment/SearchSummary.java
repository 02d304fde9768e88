package io.kafkabench.core.experiment;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.Window;
import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.CapacityBuilder;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.plan.SearchRange;
import io.kafkabench.core.verdict.Caveats;
import io.kafkabench.core.verdict.ThresholdEvaluator;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Summarizes the steps of one capacity search. */
final class SearchSummary {
    private final List<StepSummary> steps;
    private final CapacitySearch.Bracket bracket;
    private final Optional<StepSummary> highestPassing;
    private final Optional<StepSummary> firstFailing;

    private final @Nullable String searchedWorkload;

    private final @Nullable Double burst;
    private final OptionalDouble todaysRate;
    private final Optional<String> field;

    SearchSummary(List<StepSummary> steps, SearchProgress search) {
        this.searchedWorkload = search.planner().searchedWorkload();
        this.steps = steps;
        this.field = search.planner().searchedField();
        this.bracket = search.bracket();
        this.burst = Objects.equals(search.burst().passing(), bracket.passing())
                ? null
                : search.burst().passing();
        this.todaysRate = search.planner().searchRange(search.candidate()).todaysRate();
        this.highestPassing = last(bracket.passing(), true);
        this.firstFailing = last(bracket.failing(), false);
    }

    /** Returns the step at the capacity or, if none passed, the step at the lowest rate. */
    StepSummary decisive() {
        return highestPassing.or(() -> firstFailing).orElseThrow();
    }

    @Nullable
    Bottleneck bottleneck() {
        return firstFailing.orElseGet(this::decisive).bottleneck();
    }

    Optional<StepSummary> firstWithLoss() {
        return steps.stream().filter(each -> each.step().lostRecords()).findFirst();
    }

    /** Returns the steps at or below the capacity that did not pass. They were outvoted, but must be reported. */
    List<StepSummary> outvoted() {
        return steps.stream()
                .filter(each -> highestPassing.isPresent()
                        && each.rate() <= highestPassing.get().rate()
                        && !each.passed())
                .toList();
    }

    Capacity capacity() {
        CapacityBuilder capacity = CapacityBuilder.builder()
                .limitedBy(firstFailing
                        .map(each -> each.verdict().message())
                        .orElse("search.max" + (field.isPresent() ? "" : "Rate")
                                + " passed, so raise it to find the limit"))
                .lowerBound(highestPassing.isPresent()
                        && firstFailing
                                .map(each -> each.verdict().phase() != Phase.Failed)
                                .orElse(true))
                .heldSeconds(highestPassing
                        .map(StepSummary::results)
                        .map(Results::window)
                        .map(Window::seconds)
                        .orElse(null));
        return (field.isPresent()
                        ? capacity.value(highestPassing
                                        .map(each -> (long) each.rate())
                                        .orElse(null))
                                .firstFailingValue(firstFailing
                                        .map(each -> (long) each.rate())
                                        .orElse(null))
                        : capacity.recordsPerSecond(bracket.passing())
                                .bytesPerSecond(highestPassing
                                        .map(step -> step.resultsOf(searchedWorkload))
                                        .map(Results::produce)
                                        .map(Produce::bytesPerSecond)
                                        .orElse(null))
                                .firstFailingRate(bracket.failing())
                                .burstRecordsPerSecond(burst))
                .build();
    }

    private String level(StepSummary step) {
        return Decimals.exact(step.rate()) + " " + field.orElse("records/s");
    }

    List<String> caveats() {
        return Stream.concat(
                        outvoted().stream()
                                .map(each -> "a step at " + level(each) + " " + failedSends(each) + "did not pass: "
                                        + each.verdict().message()),
                        steps.stream()
                                .flatMap(each ->
                                        each.caveats().stream().map(caveat -> "at " + level(each) + ", " + caveat)))
                .distinct()
                .toList();
    }

    /** Lost records fail a search at any rate. An overloaded cluster may refuse records, but it may not lose them. */
    Ending verdict(List<ThresholdResult> onCapacity) {
        Optional<StepSummary> loss = firstWithLoss();
        Ending decisive = decisive().verdict();
        if (loss.isPresent()) {
            return Ending.of(
                    Phase.Failed,
                    Reason.RecordsLost,
                    "Records were lost in a step at "
                            + level(loss.get()) + ": "
                            + loss.get().verdict().message());
        } else if (highestPassing.isEmpty()) {
            return Ending.of(
                    decisive.phase(),
                    Reason.valueOf(decisive.reason()),
                    "Even " + level(decisive()) + " did not hold"
                            + (burst == null
                                    ? ": "
                                    : " through the soak, although short steps held " + Decimals.exact(burst) + ": ")
                            + decisive.message());
        } else if (!bracket.settled()) {
            return Ending.of(
                    Phase.Inconclusive,
                    Reason.SearchUnsettled,
                    "The steps gave conflicting results, and the search reached its step limit of "
                            + SearchRange.MAX_STEPS + "; raise duration or precisionPercent. " + answer());
        }
        String missed = onCapacity.stream()
                .filter(rule -> rule.outcome() == ThresholdResult.Outcome.Failed)
                .map(ThresholdEvaluator::describe)
                .collect(joining(", "));
        return missed.isEmpty()
                ? Ending.of(Phase.Passed, Reason.CapacityFound, answer())
                : Ending.of(
                        capacity().lowerBound() ? Phase.Inconclusive : Phase.Failed,
                        Reason.ThresholdsMissed,
                        "Missed " + missed + ". " + answer());
    }

    private String answer() {
        Capacity capacity = capacity();
        String rate = level(decisive())
                + todaysRate.stream()
                        .mapToObj(today -> ", "
                                + Decimals.exact(Decimals.roundDown(decisive().rate() / today, 1))
                                + " times today's traffic")
                        .collect(joining())
                + (capacity.heldSeconds() == null
                        ? ""
                        : ", held for " + Durations.format(Duration.ofSeconds(Math.round(capacity.heldSeconds()))))
                + (burst == null ? "" : ", with bursts of " + Decimals.exact(burst));
        String caveats = Caveats.summarize(caveats(), "steps");
        String limit = firstFailing
                .map(each -> ". At " + Decimals.exact(each.rate()) + ": ")
                .orElse(caveats.isEmpty() ? ": " : ". ");
        return "Capacity is " + (capacity.lowerBound() ? "at least " + rate + ", a lower bound" : rate) + caveats
                + limit + capacity.limitedBy();
    }

    private static String failedSends(StepSummary step) {
        return Optional.ofNullable(step.results())
                .map(Results::produce)
                .map(Produce::failed)
                .filter(failed -> failed > 0)
                .map(failed -> "had " + Decimals.exact((double) failed) + " failed sends and ")
                .orElse("");
    }

    private Optional<StepSummary> last(@Nullable Double rate, boolean passed) {
        return steps.stream()
                .filter(each -> Objects.equals(each.rate(), rate) && each.passed() == passed)
                .reduce((earlier, later) -> later);
    }
}
