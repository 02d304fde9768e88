package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.search.CapacitySearch;
import io.kafkabench.core.verdict.Judge;
import java.util.List;

/** The verdict on one search. */
final class SearchVerdict {
    private SearchVerdict() {}

    /** {@code decisive} is the verdict of the winning step or, where none passed, of the step at the lowest rate. */
    static Ending of(Capacity capacity, boolean settled, Ending decisive, List<ThresholdResult> onCapacity) {
        Double rate = capacity.recordsPerSecond();
        if (rate == null) {
            return Ending.of(
                    decisive.phase(),
                    Reason.valueOf(decisive.reason()),
                    "Even " + Decimals.exact(requireNonNull(capacity.firstFailingRate())) + " records/s did not hold: "
                            + decisive.message());
        }
        String answer =
                "Capacity is " + (capacity.lowerBound() ? "at least " : "") + Decimals.exact(rate) + " records/s"
                        + (capacity.firstFailingRate() == null
                                ? ", a lower bound: "
                                : (capacity.lowerBound() ? ", a lower bound" : "") + ". At "
                                        + Decimals.exact(capacity.firstFailingRate()) + ": ")
                        + capacity.limitedBy();
        String missed = onCapacity.stream()
                .filter(rule -> rule.outcome() == ThresholdResult.Outcome.Failed)
                .map(Judge::describe)
                .collect(joining(", "));
        if (!settled) {
            return Ending.of(
                    Phase.Inconclusive,
                    Reason.SearchUnsettled,
                    "The steps disagreed too often to settle in " + CapacitySearch.MAX_STEPS
                            + "; raise duration or precisionPercent. " + answer);
        } else if (!missed.isEmpty()) {
            return Ending.of(
                    capacity.lowerBound() ? Phase.Inconclusive : Phase.Failed,
                    Reason.ThresholdsMissed,
                    "Missed " + missed + ". " + answer);
        }
        return Ending.of(Phase.Passed, Reason.CapacityFound, answer);
    }
}
