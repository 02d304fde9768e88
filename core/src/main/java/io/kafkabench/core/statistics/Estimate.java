package io.kafkabench.core.statistics;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.TDistribution;

/** Holds an estimated difference with its standard error, from which Student's t gives a 95% confidence interval. With less than one degree of freedom, that is unbounded. */
public record Estimate(double mean, double standardError, double degrees) {
    private static final double CONFIDENCE = 0.95;

    /** Estimates the mean of independent values, of which there must be at least one. */
    public static Estimate ofMean(double[] values) {
        return new Estimate(
                mean(values), Math.sqrt(Spreads.of(values).variance() / values.length), values.length - 1.0);
    }

    /** Estimates by how much the mean of {@code after} exceeds that of {@code before}, by Welch's method. A single value takes the other side's variance. */
    public static Estimate between(double[] before, double[] after) {
        double difference = mean(after) - mean(before);
        Spreads both = Spreads.of(before).plus(Spreads.of(after));
        double a = Spreads.of(before).variance() / before.length;
        double b = Spreads.of(after).variance() / after.length;
        return Math.min(before.length, after.length) == 1 || a + b == 0
                ? new Estimate(
                        difference,
                        Math.sqrt(both.variance() * (1.0 / before.length + 1.0 / after.length)),
                        both.degrees())
                : new Estimate(
                        difference,
                        Math.sqrt(a + b),
                        (a + b) * (a + b) / (a * a / (before.length - 1) + b * b / (after.length - 1)));
    }

    public static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    public double low() {
        return mean - margin(CONFIDENCE);
    }

    public double high() {
        return mean + margin(CONFIDENCE);
    }

    /** Returns half the width of a two-sided interval. */
    public double margin(double confidence) {
        return degrees < 1
                ? Double.POSITIVE_INFINITY
                : standardError * TDistribution.of(degrees).inverseSurvivalProbability((1 - confidence) / 2);
    }
}
