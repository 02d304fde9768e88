package io.kafkabench.protocol.plan;

import org.jspecify.annotations.Nullable;

/**
 * Says what one step of an experiment tries.
 *
 * @param candidate the index of the variant with its combination of the sweep
 * @param round the index of the round or, in a search, how many steps of this candidate came before
 * @param rate the rate that a search tries
 */
public record Trial(int candidate, int round, @Nullable Double rate) {}
