package io.kafkabench.core.verdict;

/** Says by how much a workload fell short, in a form that can be compared with the delays that were measured. */
sealed interface Shortfall {
    /** A latency was too high by {@code millis}. {@code tail} is the share of the records that are slower than its percentile. */
    record TooSlow(double millis, double tail, boolean fromDue) implements Shortfall {}

    /** The load was behind by this much time: in its records, its lag, or a stall. */
    record Behind(double millis) implements Shortfall {}

    /** A load that runs as fast as it can was too slow by this share. */
    record FlatOut(double share) implements Shortfall {}

    /** No speed of the generator would have changed the result. */
    record NotSpeed() implements Shortfall {}
}
