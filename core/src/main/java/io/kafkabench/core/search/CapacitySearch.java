package io.kafkabench.core.search;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the rates of a capacity search from the trials so far.
 *
 * <p>It starts at the top, because what an overloaded cluster carries is the best guess at its capacity. It tries
 * just under that guess and just over, and bisects if the guess was wrong. Both ends of the final bracket need a
 * second witness, and a rate whose trials disagree gets another, so one noisy step decides nothing.
 */
public record CapacitySearch(double minRate, double maxRate, double precision) {
    public static final int MAX_STEPS = 25;

    /** Below this share of its rate, a step was overloaded and what it carried says where the ceiling is. */
    private static final double OVERLOADED = 0.98;

    public record Trial(double rate, boolean passed, double achievedRate) {}

    /** The highest rate that passed and the lowest above it that failed. Not {@code settled} if the steps ran out first. */
    public record Bracket(
            @Nullable Double passing, @Nullable Double failing, boolean settled) {}

    public OptionalDouble next(List<Trial> trials) {
        return trials.size() >= MAX_STEPS ? OptionalDouble.empty() : wanted(trials);
    }

    public Bracket bracket(List<Trial> trials) {
        Double passing = highestPassing(trials);
        return new Bracket(
                passing, lowestFailing(trials, passing), wanted(trials).isEmpty());
    }

    private OptionalDouble wanted(List<Trial> trials) {
        OptionalDouble disputed = trials.stream()
                .mapToDouble(Trial::rate)
                .filter(rate -> margin(trials, rate) == 0)
                .findFirst();
        if (disputed.isPresent()) {
            return disputed;
        }
        Double low = highestPassing(trials);
        Double high = lowestFailing(trials, low);
        if (high == null) {
            return low == null ? OptionalDouble.of(maxRate) : unless(count(trials, low) > 1, low);
        }
        if (low == null && high <= minRate) {
            return unless(count(trials, high) > 1, high);
        }
        if (low == null || high > low * (1 + precision)) {
            return OptionalDouble.of(between(trials, low, high));
        }
        return isConfirmed(trials, high) ? unless(count(trials, low) > 1, low) : OptionalDouble.of(high);
    }

    private double between(List<Trial> trials, @Nullable Double low, double high) {
        double ceiling = trials.stream()
                .filter(trial -> trial.rate() >= high && overloaded(trial))
                .mapToDouble(Trial::achievedRate)
                .max()
                .orElse(high);
        double top = Math.min(ceiling, high);
        double underCeiling = top / (1 + precision * 0.45);
        double floor = low == null ? 0 : low;
        double rate;
        if (ceiling < high
                && trials.stream().noneMatch(trial -> trial.rate() > ceiling / (1 + precision) && trial.rate() < high)
                && underCeiling > floor) {
            rate = underCeiling;
        } else if (low == null) {
            // A drop of this size takes three bisections to close. Each failure in a row makes it likelier that nothing
            // passes, so it grows.
            rate = top
                    / Math.pow(
                            Math.min(2, Math.pow(1 + precision * 0.97, 8)),
                            Math.pow(3, Math.max(0, trials.size() - 3)));
        } else if (low * (1 + precision) >= ceiling) {
            long beyond = trials.stream()
                    .filter(trial -> trial.passed() && trial.rate() > ceiling)
                    .count();
            rate = Math.min(low * Math.pow(1 + precision * 0.95, Math.pow(3, (double) beyond)), Math.sqrt(low * high));
        } else {
            rate = Math.sqrt(low * top);
        }
        return Math.max(
                minRate, BigDecimal.valueOf(rate).round(new MathContext(4)).doubleValue());
    }

    /** True if a second trial agrees that this rate is too much. */
    private boolean isConfirmed(List<Trial> trials, double high) {
        return count(trials, high) > 1
                || trials.stream()
                        .anyMatch(trial -> trial.rate() > high
                                && overloaded(trial)
                                && trial.achievedRate() < high
                                && trial.achievedRate() * (1 + precision) > high);
    }

    private static boolean overloaded(Trial trial) {
        return !trial.passed() && trial.achievedRate() > 0 && trial.achievedRate() < trial.rate() * OVERLOADED;
    }

    private static @Nullable Double highestPassing(List<Trial> trials) {
        return trials.stream()
                .map(Trial::rate)
                .filter(rate -> margin(trials, rate) > 0)
                .max(Double::compare)
                .orElse(null);
    }

    private static @Nullable Double lowestFailing(List<Trial> trials, @Nullable Double above) {
        return trials.stream()
                .map(Trial::rate)
                .filter(rate -> above == null || rate > above)
                .min(Double::compare)
                .orElse(null);
    }

    /** Passes less failures at one rate. */
    private static int margin(List<Trial> trials, double rate) {
        return trials.stream()
                .filter(trial -> trial.rate() == rate)
                .mapToInt(trial -> trial.passed() ? 1 : -1)
                .sum();
    }

    private static long count(List<Trial> trials, double rate) {
        return trials.stream().filter(trial -> trial.rate() == rate).count();
    }

    private static OptionalDouble unless(boolean enough, double rate) {
        return enough ? OptionalDouble.empty() : OptionalDouble.of(rate);
    }
}
