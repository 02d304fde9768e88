package io.kafkabench.core.experiment;

import io.kafkabench.core.plan.SearchRange;
import java.util.List;
import java.util.OptionalDouble;

/** Chooses what a search tries next, from the trials so far. */
interface Search {
    /** Returns empty once the answer is confirmed. */
    OptionalDouble wanted(List<CapacitySearch.Attempt> trials);

    default OptionalDouble next(List<CapacitySearch.Attempt> trials) {
        return trials.size() >= SearchRange.MAX_STEPS ? OptionalDouble.empty() : wanted(trials);
    }

    default CapacitySearch.Bracket bracket(List<CapacitySearch.Attempt> trials) {
        Attempts attempts = new Attempts(trials);
        return new CapacitySearch.Bracket(
                attempts.highestPassing(),
                attempts.lowestFailing(),
                wanted(trials).isEmpty());
    }
}
