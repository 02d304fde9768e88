package io.kafkabench.cli.compare;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.status.Change;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.statistics.Changes;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Concludes whether one result is better or worse than another. */
final class Verdicts {
    /** Separate runs differ by drift that their repeats do not show, so a smaller change than this percentage is not called one. */
    static final int DRIFT = 10;

    /** An interval that reaches further than this percentage says too little to call two results the same. */
    private static final int WIDEST = 50;

    private static final Map<String, Boolean> LOW_IS_BETTER = new TreeMap<>(Map.of(
            "capacity.recordsPerSecond",
            false,
            "produce.recordsPerSecond",
            false,
            "consume.recordsPerSecond",
            false,
            "ackLatency.p99Ms",
            true,
            "endToEndLatency.p99Ms",
            true,
            "ackLatency.p50Ms",
            true,
            "endToEndLatency.p50Ms",
            true,
            "disruption.unavailableSeconds",
            true));

    private Verdicts() {}

    static List<Measure> measures() {
        return LOW_IS_BETTER.keySet().stream().map(Measure::of).toList();
    }

    /** {@code changes} are those of {@link #measures}, from A to the result with this label. */
    static String of(String label, List<Change> changes) {
        List<Change> better =
                changes.stream().filter(each -> direction(each) > 0).toList();
        List<Change> worse =
                changes.stream().filter(each -> direction(each) < 0).toList();
        if (!better.isEmpty() || !worse.isEmpty()) {
            return label + " is "
                    + (worse.isEmpty()
                            ? "better than A: " + list(better)
                            : better.isEmpty()
                                    ? "worse than A: " + list(worse)
                                    : "better than A in " + list(better) + ", and worse in " + list(worse))
                    + ".";
        }
        double widest = changes.stream().mapToDouble(Verdicts::reach).max().orElse(Double.POSITIVE_INFINITY);
        boolean differs = changes.stream()
                .anyMatch(each -> requireNonNullElse(each.lowPercent(), 0.0) > 0
                        || requireNonNullElse(each.highPercent(), 0.0) < 0);
        return widest <= (differs ? 2 * DRIFT : WIDEST)
                ? label + " is the same as A within " + (int) Math.ceil(Math.max(1, widest)) + "%."
                : "There are too few samples to tell " + label + " from A"
                        + changes.stream()
                                .max(Comparator.comparingDouble(each -> Math.abs(each.percent())))
                                .map(largest -> ", although the largest change is " + list(List.of(largest)))
                                .orElse("")
                        + ". Run both with repeat: 4 or more, on workers that have CPU to spare.";
    }

    private static double reach(Change change) {
        return change.lowPercent() == null || change.highPercent() == null
                ? Double.POSITIVE_INFINITY
                : Math.max(-change.lowPercent(), change.highPercent());
    }

    /** Returns 1 for better, -1 for worse, and 0 if that is not certain. */
    private static int direction(Change change) {
        int sign = requireNonNullElse(change.lowPercent(), 0.0) > DRIFT
                ? 1
                : requireNonNullElse(change.highPercent(), 0.0) < -DRIFT ? -1 : 0;
        return LOW_IS_BETTER.getOrDefault(change.metric(), false) ? -sign : sign;
    }

    private static String list(List<Change> changes) {
        return changes.stream()
                .map(each -> each.metric() + " " + Changes.describe(each))
                .collect(joining(", "));
    }
}
