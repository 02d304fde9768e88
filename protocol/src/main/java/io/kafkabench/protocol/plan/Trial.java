package io.kafkabench.protocol.plan;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Says what one step of an experiment tries.
 *
 * @param candidate the index of the variant with its combination of the sweep
 * @param round the index of the round or, in a search, how many steps of this candidate came before
 * @param rate the rate that a search tries
 * @param soak true if it holds that rate for {@code search.soak}
 * @param value the value that a search tries for {@code search.field}
 */
public record Trial(
        int candidate,
        int round,
        @Nullable Double rate,
        boolean soak,
        @Nullable Integer value) {

    public static Trial ofRate(int candidate, int round, @Nullable Double rate, boolean soak) {
        return new Trial(candidate, round, rate, soak, null);
    }

    public static Trial ofValue(int candidate, int round, int value) {
        return new Trial(candidate, round, null, false, value);
    }

    /** Returns the rate or the value that a step of a search tries. */
    public double level() {
        return value != null ? value : requireNonNull(rate);
    }

    public boolean belongsToSearch() {
        return rate != null || value != null;
    }

    public static Trial ofRound(int candidate, int round) {
        return new Trial(candidate, round, null, false, null);
    }
}
