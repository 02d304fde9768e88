package io.kafkabench.protocol.plan;

import org.jspecify.annotations.Nullable;

/**
 * Says what one step of an experiment tries.
 *
 * @param candidate the index of the variant with its combination of the sweep
 * @param round the index of the round or, in a search, how many steps of this candidate came before
 * @param rate the rate that a search tries
 * @param soak true if it holds that rate for {@code search.soak}
 */
public record Trial(int candidate, int round, @Nullable Double rate, boolean soak) {
    public static Trial ofRound(int candidate, int round) {
        return new Trial(candidate, round, null, false);
    }
}
