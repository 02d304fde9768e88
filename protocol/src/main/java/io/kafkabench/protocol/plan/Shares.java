package io.kafkabench.protocol.plan;

/** Splits a whole number into nearly equal parts that add up to it exactly. */
public final class Shares {
    private Shares() {}

    public static long of(long total, int taker, int takers) {
        return total / takers + (taker < total % takers ? 1 : 0);
    }
}
