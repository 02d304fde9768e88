package io.kafkabench.core.statistics;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Says how values are compared. Noise in a benchmark grows with the value, so they are compared as ratios, unless one is zero. */
public enum Scale {
    Ratio,
    Difference;

    public static Scale of(double[]... values) {
        return Arrays.stream(values).flatMapToDouble(Arrays::stream).allMatch(value -> value > 0) ? Ratio : Difference;
    }

    public double to(double value) {
        return this == Ratio ? Math.log(value) : value;
    }

    public double[] to(double[] values) {
        return Arrays.stream(values).map(this::to).toArray();
    }

    public double from(double scaled) {
        return this == Ratio ? Math.exp(scaled) : scaled;
    }

    /** Returns the geometric mean of ratios, and otherwise the plain one. */
    public double mean(double[] values) {
        return from(Estimate.mean(to(values)));
    }

    /** Returns {@code value} changed by a difference on this scale. */
    public double shift(double value, double difference) {
        return from(to(value) + difference);
    }

    public double[] differences(double[] before, double[] after) {
        return IntStream.range(0, before.length)
                .mapToDouble(i -> to(after[i]) - to(before[i]))
                .toArray();
    }
}
