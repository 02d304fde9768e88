package io.kafkabench.core.experiment;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.CapacityBuilder;
import io.kafkabench.api.status.Headline;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.plan.Candidate;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.SearchRange;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.report.FinishedStep;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;

/** Follows one candidate's search through its short steps, and then through the soaks that start from their answer. */
record SearchProgress(RunPlanner planner, Candidate candidate, List<FinishedStep> steps) {
    static SearchProgress of(RunPlanner planner, Candidate candidate, List<FinishedStep> finished) {
        return new SearchProgress(
                planner,
                candidate,
                finished.stream()
                        .filter(step -> step.trial().candidate() == candidate.index())
                        .toList());
    }

    Optional<Trial> next() {
        return trial(search(planner.searchRange(candidate).maxRate()).next(attempts(false)), false)
                .or(() -> soaks().flatMap(search -> trial(search.next(attempts(true)), true)));
    }

    boolean isSoaking() {
        return next().filter(Trial::soak).isPresent();
    }

    private Optional<Trial> trial(OptionalDouble rate, boolean soak) {
        return rate.stream()
                .mapToObj(each -> planner.trial(candidate, steps.size(), each, soak))
                .findFirst();
    }

    /** Returns the answer of the short steps. */
    CapacitySearch.Bracket burst() {
        return search(planner.searchRange(candidate).maxRate()).bracket(attempts(false));
    }

    CapacitySearch.Bracket bracket() {
        CapacitySearch.Bracket burst = burst();
        return soaks().map(search -> {
                    CapacitySearch.Bracket held = search.bracket(attempts(true));
                    return attempts(true).isEmpty()
                            ? new CapacitySearch.Bracket(burst.passing(), burst.failing(), false)
                            : new CapacitySearch.Bracket(
                                    held.passing(),
                                    held.failing() != null ? held.failing() : burst.failing(),
                                    held.settled());
                })
                .orElse(burst);
    }

    private Optional<Search> soaks() {
        CapacitySearch.Bracket burst = burst();
        return Optional.ofNullable(burst.passing())
                .filter(rate -> planner.soaks()
                        && burst.settled()
                        && steps.stream()
                                .noneMatch(step ->
                                        step.lostRecords() && !step.trial().soak()))
                .map(this::search);
    }

    private Search search(double maxRate) {
        SearchRange range = planner.searchRange(candidate);
        return planner.searchedField().isPresent()
                ? new FieldSearch(
                        range.minRate(),
                        maxRate,
                        range.precision(),
                        planner.thresholds().stream()
                                .filter(rule -> rule.metric().isCapacity() && !rule.isRelative())
                                .map(rule -> Math.floor(rule.value())
                                        + (rule.comparison().holds(Math.floor(rule.value()), rule.value())
                                                        == rule.isUpperBound()
                                                ? 1
                                                : 0))
                                .toList())
                : new CapacitySearch(range.minRate(), maxRate, range.precision());
    }

    /** A soak is too long to run twice, so it counts as its own confirmation. */
    private List<CapacitySearch.Attempt> attempts(boolean soak) {
        return steps.stream()
                .filter(step -> step.trial().soak() == soak)
                .flatMap(step -> Collections.nCopies(
                        soak ? 2 : 1,
                        new CapacitySearch.Attempt(
                                step.trial().level(),
                                step.phase() == Phase.Passed,
                                step.achievedRate(),
                                step.throttled()))
                        .stream())
                .toList();
    }

    /** Returns the main metrics at the capacity, if the search has ended and met every threshold on it. */
    Optional<Headline> passed() {
        CapacitySearch.Bracket bracket = bracket();
        return steps.stream()
                .filter(step -> step.phase() == Phase.Passed
                        && Objects.equals(step.trial().level(), bracket.passing()))
                .reduce((earlier, later) -> later)
                .map(FinishedStep::results)
                .filter(results -> bracket.settled()
                        && steps.stream().noneMatch(FinishedStep::lostRecords)
                        && planner.comparisons().rules().isEmpty())
                .filter(results -> {
                    // The totals are more than the rate of a workload that is searched alone.
                    Capacity capacity = CapacityBuilder.builder()
                            .recordsPerSecond(bracket.passing())
                            .value(requireNonNull(bracket.passing()).longValue())
                            .bytesPerSecond(
                                    results.produce() == null
                                            ? null
                                            : results.produce().bytesPerSecond())
                            .limitedBy("")
                            .build();
                    return planner.thresholds().stream()
                            .filter(rule -> rule.metric().isCapacity())
                            .allMatch(rule -> (planner.searchedWorkload() == null
                                            || rule.metric().unit() != Metric.Unit.Bytes)
                                    && rule.evaluate(rule.metric().valueIn(null, capacity), 0)
                                                    .outcome()
                                            == ThresholdResult.Outcome.Passed);
                });
    }
}
