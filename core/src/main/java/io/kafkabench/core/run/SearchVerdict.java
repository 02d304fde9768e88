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

    /** {@code decisive} is the verdict of the winning step or, where none passed, of the step at the lowest rate. {@code caveats} follow the answer. */
    static Ending of(
            Capacity capacity, boolean settled, Ending decisive, List<ThresholdResult> onCapacity, String caveats) {
        Double rate = capacity.recordsPerSecond();
        if (rate == null) {
            return Ending.of(
                    decisive.phase(),
                    Reason.valueOf(decisive.reason()),
                    "Even " + Decimals.exact(requireNonNull(capacity.firstFailingRate())) + " records/s did not hold: "
                            + decisive.message());
        }
        Double failing = capacity.firstFailingRate();
        String limit = failing == null ? (caveats.isEmpty() ? ": " : ". ") : ". At " + Decimals.exact(failing) + ": ";
        String answer =
                "Capacity is " + (capacity.lowerBound() ? "at least " : "") + Decimals.exact(rate) + " records/s"
                        + (capacity.lowerBound() ? ", a lower bound" : "") + caveats + limit + capacity.limitedBy();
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

    /** Lost records fail a search at whatever rate they were lost. An overloaded cluster may refuse records, but not lose them. */
    static Ending ofLoss(double rate, Ending step) {
        return Ending.of(
                Phase.Failed,
                Reason.RecordsLost,
                "Records were lost in a step at " + Decimals.exact(rate) + " records/s: " + step.message());
    }
}
