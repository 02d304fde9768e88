package io.kafkabench.core.experiment;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * Chooses the values of a search over a whole-number field. It starts at the lowest and doubles, because a value far above the limit could harm the cluster. It then bisects, and confirms both ends with a second trial.
 *
 * @param goals the values that thresholds ask for, which are tried so that a limit of exactly that much passes
 */
record FieldSearch(double min, double max, double precision, List<Double> goals) implements Search {
    @Override
    public OptionalDouble wanted(List<CapacitySearch.Attempt> trials) {
        Attempts attempts = new Attempts(trials);
        Double low = attempts.highestPassing();
        Double high = attempts.lowestFailing();
        OptionalDouble disputed = attempts.disputed();
        if (disputed.isPresent()) {
            return disputed;
        } else if (high == null && (low == null || low < max)) {
            return OptionalDouble.of(low == null ? min : Math.min(2 * low, max));
        } else if (low != null && high != null) {
            OptionalDouble goal = goals.stream()
                    .filter(each -> each > low && each < high)
                    .mapToDouble(Double::doubleValue)
                    .min();
            if (goal.isPresent()) {
                return goal;
            } else if (high - low > Math.max(1, low * precision)) {
                return OptionalDouble.of(Math.floor((low + high) / 2));
            }
        }
        return Stream.concat(Stream.ofNullable(high), Stream.ofNullable(low))
                .filter(value -> attempts.count(value) < 2)
                .mapToDouble(Double::doubleValue)
                .findFirst();
    }
}
