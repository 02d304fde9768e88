package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.metric.MetricValues;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** Adds up the counts and rates of workloads that ran together. Each metric covers the workloads that measured it. */
final class WorkloadSums {
    private static final Set<String> SECTIONS =
            Set.of("produce", "consume", "lag", "backpressure", "delivery", "clock");

    private WorkloadSums() {}

    /** A total rate is the mean over all {@code seconds}, so a workload that ran for half of them adds half its rate. */
    static MetricValues of(List<Results> workloads, double seconds) {
        List<MetricValues> parts = workloads.stream().map(MetricValues::new).toList();
        MetricValues total = new MetricValues(workloads.stream().anyMatch(Results::partial));
        for (Metric metric : MetricCatalog.ALL) {
            List<MetricValues> measured = parts.stream()
                    .filter(part -> part.get(metric.path()) != null)
                    .toList();
            if (SECTIONS.contains(metric.section()) && !measured.isEmpty() && hasTotal(metric, parts, measured)) {
                total.put(metric.path(), total(metric, measured, seconds));
            }
        }
        return total;
    }

    /** Drains happen at different times, and one Unlimited rate leaves the total without a target. */
    private static boolean hasTotal(Metric metric, List<MetricValues> all, List<MetricValues> measured) {
        return metric.path().startsWith("lag.drain")
                ? all.size() == 1
                : metric.overRepeats() == Metric.OverRepeats.Min
                        || !metric.requires().contains(Metric.Requirement.FixedRate)
                        || measured.size()
                                == all.stream()
                                        .filter(part -> part.hasSection(metric.section()))
                                        .count();
    }

    private static double total(Metric metric, List<MetricValues> parts, double seconds) {
        ToDoubleFunction<MetricValues> value = part -> number(part, metric.path());
        ToDoubleFunction<ToDoubleFunction<MetricValues>> sum =
                each -> parts.stream().mapToDouble(each).sum();
        if (metric.overRepeats() == Metric.OverRepeats.Sum) {
            return Decimals.round(sum.applyAsDouble(value), 3);
        } else if (metric.overRepeats() == Metric.OverRepeats.Max) {
            return parts.stream().mapToDouble(value).max().orElseThrow();
        } else if (metric.overRepeats() == Metric.OverRepeats.Min) {
            return parts.stream().mapToDouble(value).min().orElseThrow();
        } else if (metric.name().endsWith("PerSecond")) {
            return Decimals.round(
                    sum.applyAsDouble(part -> value.applyAsDouble(part) * number(part, "window.seconds"))
                            / Math.max(1e-3, seconds),
                    3);
        } else if (metric.path().equals("delivery.ratio")) {
            ToDoubleFunction<MetricValues> expected =
                    part -> (double) Math.max(1, metric.percentageBase(part.results()));
            return BigDecimal.valueOf(
                            sum.applyAsDouble(part -> value.applyAsDouble(part) * expected.applyAsDouble(part))
                                    / sum.applyAsDouble(expected))
                    .setScale(6, RoundingMode.DOWN)
                    .doubleValue();
        }
        // What is left are quotients, such as records per batch, whose numerators add up.
        ToDoubleFunction<MetricValues> numerator = part -> Math.max(
                1, number(part, metric.section() + (metric.name().equals("compressionRatio") ? ".bytes" : ".records")));
        return Decimals.round(
                sum.applyAsDouble(numerator)
                        / sum.applyAsDouble(part -> numerator.applyAsDouble(part) / value.applyAsDouble(part)),
                3);
    }

    private static double number(MetricValues values, String path) {
        return requireNonNullElse(values.get(path), 0.0);
    }
}
