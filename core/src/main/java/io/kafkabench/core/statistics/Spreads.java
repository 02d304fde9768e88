package io.kafkabench.core.statistics;

import org.apache.commons.statistics.descriptive.Variance;

/** Holds the squared deviations of one or more samples from their own means, which pool into one variance. */
public record Spreads(double squares, double degrees) {
    public static final Spreads NONE = new Spreads(0, 0);

    public static Spreads of(double[] values) {
        return values.length < 2
                ? NONE
                : new Spreads(Variance.of(values).getAsDouble() * (values.length - 1), values.length - 1.0);
    }

    public Spreads plus(Spreads other) {
        return new Spreads(squares + other.squares, degrees + other.degrees);
    }

    /** Returns 0 if nothing is known of it. */
    public double variance() {
        return degrees == 0 ? 0 : squares / degrees;
    }
}
