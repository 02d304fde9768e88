package io.kafkabench.core.experiment;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the rates of a capacity search from the trials so far.
 *
 * <p>It starts at the maximum rate, because the rate that an overloaded cluster achieves is the best estimate of its
 * capacity. It tries just under and just over that estimate, and bisects if the estimate was wrong. A second trial must
 * confirm each end of the final range, and a rate with tied trials is tried again, so one noisy step decides nothing.
 *
 * <p>Under a broker quota, the estimate is too high by whatever burst the broker allowed, and a trial that is closer to
 * the quota has less of a burst. So each throttled failure replaces the estimate.
 */
public record CapacitySearch(double minRate, double maxRate, double precision) implements Search {

    /** A step that achieved less than this share of its rate was overloaded, and so shows where the capacity is. */
    private static final double OVERLOADED = 0.98;

    private static final double KEPT_UP = 0.995;

    /** If more throttled trials than this fail, their estimates are not closing in, and the search stops following them. */
    private static final int MAX_QUOTA_ESTIMATES = 4;

    /** {@code throttled} is true if a broker quota delayed the clients. */
    public record Attempt(double rate, boolean passed, double achievedRate, boolean throttled) {}

    /** Holds the highest passing rate and the next failing one. {@code settled} is false if the steps ran out first. */
    public record Bracket(
            @Nullable Double passing, @Nullable Double failing, boolean settled) {}

    @Override
    public OptionalDouble wanted(List<Attempt> trials) {
        Attempts attempts = new Attempts(trials);
        OptionalDouble disputed = attempts.disputed();
        if (disputed.isPresent()) {
            return disputed;
        }
        Double low = attempts.highestPassing();
        Double high = attempts.lowestFailing();
        if (high == null) {
            return low == null ? OptionalDouble.of(maxRate) : unless(attempts.count(low) > 1, low);
        }
        if (low == null && high <= minRate) {
            return unless(attempts.count(high) > 1, high);
        }
        if (low == null || high > low * (1 + precision)) {
            return OptionalDouble.of(between(trials, low, high));
        }
        return isConfirmed(trials, high) ? unless(attempts.count(low) > 1, low) : OptionalDouble.of(high);
    }

    private double between(List<Attempt> trials, @Nullable Double low, double high) {
        OptionalDouble quota = quota(trials, high);
        double ceiling = quota.orElseGet(() -> trials.stream()
                .filter(trial -> trial.rate() >= high && overloaded(trial))
                .mapToDouble(Attempt::achievedRate)
                .max()
                .orElse(high));
        double top = Math.min(ceiling, high);
        double underCeiling = top / (1 + precision * 0.45);
        double floor = low == null ? 0 : low;
        double rate;
        if ((ceiling < high || quota.isPresent())
                && trials.stream().noneMatch(trial -> trial.rate() > ceiling / (1 + precision) && trial.rate() < high)
                && underCeiling > floor) {
            // If a rate within the quota is close enough to the failing one, a pass there ends the narrowing.
            double closing = high / (1 + precision * 0.97);
            rate = quota.isPresent() && closing <= top ? Math.max(underCeiling, closing) : underCeiling;
        } else if (low == null) {
            // Drop by as much as three bisections can narrow down. Each further failure makes it more likely that no
            // rate passes, so the drop grows.
            rate = top
                    / Math.pow(
                            Math.min(2, Math.pow(1 + precision * 0.97, 8)),
                            Math.pow(3, Math.max(0, trials.size() - 3)));
        } else if (low * (1 + precision) >= ceiling) {
            long beyond = trials.stream()
                    .filter(trial -> trial.passed() && trial.rate() > ceiling)
                    .count();
            // One pass above the estimate is usual, because a step may fall a little short. More show that it was
            // wrong.
            double strides = beyond <= 1 ? 1 : Math.pow(3, (double) beyond);
            rate = Math.min(low * Math.pow(1 + precision * 0.95, strides), Math.sqrt(low * high));
        } else {
            rate = Math.sqrt(low * top);
        }
        return nearestRate(rate);
    }

    /** Returns the closest rate that the search can choose below {@code maxRate}. */
    private double nearestRate(double rate) {
        return Math.max(
                minRate, BigDecimal.valueOf(rate).round(new MathContext(4)).doubleValue());
    }

    /** Returns the rate that a quota allowed at the lowest failing rate, if one throttled it. */
    private static OptionalDouble quota(List<Attempt> trials, double high) {
        List<Attempt> throttled = trials.stream()
                .filter(trial -> trial.throttled() && !trial.passed() && trial.achievedRate() > 0)
                .toList();
        // At the very edge of a quota, a step keeps its rate and misses a latency threshold. If two do so, something
        // else is the limit.
        long keptUp = throttled.stream()
                .filter(trial -> trial.achievedRate() > trial.rate() * KEPT_UP)
                .count();
        return throttled.size() > MAX_QUOTA_ESTIMATES || keptUp > 1
                ? OptionalDouble.empty()
                : throttled.stream()
                        .filter(trial -> trial.rate() == high)
                        .mapToDouble(Attempt::achievedRate)
                        .max();
    }

    /** Returns true if a second trial confirms that this rate is too high. */
    private boolean isConfirmed(List<Attempt> trials, double high) {
        return new Attempts(trials).count(high) > 1
                || trials.stream()
                        .anyMatch(trial -> trial.rate() > high
                                && overloaded(trial)
                                && trial.achievedRate() < high
                                && trial.achievedRate() * (1 + precision) > high);
    }

    private static boolean overloaded(Attempt trial) {
        return !trial.passed() && trial.achievedRate() > 0 && trial.achievedRate() < trial.rate() * OVERLOADED;
    }

    private static OptionalDouble unless(boolean enough, double rate) {
        return enough ? OptionalDouble.empty() : OptionalDouble.of(rate);
    }
}
