package io.kafkabench.core.experiment;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Reads the trials of a search, in which each rate or value counts by the majority of its trials. */
record Attempts(List<CapacitySearch.Attempt> trials) {
    /** Returns a rate that has passed as often as it has failed. */
    OptionalDouble disputed() {
        return trials.stream()
                .mapToDouble(CapacitySearch.Attempt::rate)
                .filter(rate -> margin(rate) == 0)
                .findFirst();
    }

    @Nullable
    Double highestPassing() {
        return trials.stream()
                .map(CapacitySearch.Attempt::rate)
                .filter(rate -> margin(rate) > 0)
                .max(Double::compare)
                .orElse(null);
    }

    /** Returns the next rate above the highest that passed. */
    @Nullable
    Double lowestFailing() {
        Double passing = highestPassing();
        return trials.stream()
                .map(CapacitySearch.Attempt::rate)
                .filter(rate -> passing == null || rate > passing)
                .min(Double::compare)
                .orElse(null);
    }

    long count(double rate) {
        return trials.stream().filter(trial -> trial.rate() == rate).count();
    }

    /** Returns the number of passes minus the number of failures at one rate. */
    private int margin(double rate) {
        return trials.stream()
                .filter(trial -> trial.rate() == rate)
                .mapToInt(trial -> trial.passed() ? 1 : -1)
                .sum();
    }
}
