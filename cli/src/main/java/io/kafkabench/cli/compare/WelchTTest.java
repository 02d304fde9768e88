package io.kafkabench.cli.compare;

import io.kafkabench.api.status.Spread;
import org.apache.commons.statistics.inference.TTest;

/** Decides whether two sets of repeats differ by more than chance, by Welch's two-sided t-test at 95%. */
final class WelchTTest {
    private static final double SIGNIFICANCE = 0.05;

    private WelchTTest() {}

    static boolean differ(Spread a, Spread b) {
        if (a.stdDev() == 0 && b.stdDev() == 0) {
            return a.mean() != b.mean();
        }
        return TTest.withDefaults()
                .test(a.mean(), a.stdDev() * a.stdDev(), a.repeats(), b.mean(), b.stdDev() * b.stdDev(), b.repeats())
                .reject(SIGNIFICANCE);
    }
}
