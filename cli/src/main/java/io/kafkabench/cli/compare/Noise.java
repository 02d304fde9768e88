package io.kafkabench.cli.compare;

import io.kafkabench.api.status.Spread;

/** Whether two sets of repeats differ by more than chance would have it: Welch's t-test, two-sided, at 95%. */
final class Noise {
    /** Student's critical values for 1 to 10 degrees of freedom. */
    private static final double[] CRITICAL = {12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228};

    private Noise() {}

    static boolean exceeded(Spread a, Spread b) {
        double errorA = a.stdDev() * a.stdDev() / a.repeats();
        double errorB = b.stdDev() * b.stdDev() / b.repeats();
        if (errorA + errorB == 0) {
            return a.mean() != b.mean();
        }
        int freedom = Math.max(1, (int) (Math.pow(errorA + errorB, 2)
                        / (errorA * errorA / (a.repeats() - 1) + errorB * errorB / (b.repeats() - 1))
                + 1e-9));
        // Past the table, this is within 0.01 of the true value.
        double critical = freedom <= CRITICAL.length ? CRITICAL[freedom - 1] : 1.96 + 2.6 / freedom;
        return Math.abs(a.mean() - b.mean()) / Math.sqrt(errorA + errorB) > critical;
    }
}
