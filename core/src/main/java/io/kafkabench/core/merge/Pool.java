package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Window;
import io.kafkabench.api.status.Spread;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.verdict.Metric;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Pools repeats of one step: histograms are merged, counts summed, and rates weighted by time. */
public final class Pool {
    private static final List<String> SPREAD_METRICS = List.of(
            "produce.recordsPerSecond",
            "consume.recordsPerSecond",
            "ackLatency.p50Ms",
            "ackLatency.p99Ms",
            "endToEndLatency.p50Ms",
            "endToEndLatency.p99Ms");

    private final List<Results> repeats = new ArrayList<>();
    private final Map<String, Histogram> histograms = new HashMap<>();

    public void add(StepResult step) {
        if (step.results().window() != null) {
            repeats.add(step.results());
            step.histograms()
                    .forEach((name, encoded) ->
                            Histograms.add(histograms.computeIfAbsent(name, unused -> Histograms.fine()), encoded));
        }
    }

    /** Null if no repeat measured anything. The window runs from the first repeat to the last, and its seconds are those measured. */
    public @Nullable Results results(Step.@Nullable Price price) {
        if (repeats.size() <= 1) {
            return repeats.isEmpty() ? null : repeats.get(0);
        }
        ObjectNode pooled = JsonNodeFactory.instance
                .objectNode()
                .put("partial", repeats.stream().anyMatch(Results::partial));
        Metric.PATHS.stream()
                .map(Metric::new)
                .filter(metric -> !metric.isCapacity()
                        && !metric.isLatency()
                        && !metric.section().equals("cost"))
                .forEach(metric -> pool(metric)
                        .ifPresent(value -> pooled.withObjectProperty(metric.section())
                                .put(metric.name(), Decimals.round(value, 6))));
        histograms.forEach(
                (name, histogram) -> pooled.set(name, Documents.JSON.valueToTree(Histograms.summarize(histogram))));
        pooled.withObjectProperty("window")
                .put("startTime", window(repeats.get(0)).startTime().toString())
                .put(
                        "endTime",
                        window(repeats.get(repeats.size() - 1)).endTime().toString());
        Results costless = Documents.convert(pooled, Results.class);
        return Documents.convert(
                pooled.set("cost", Documents.JSON.valueToTree(Costs.of(price, costless.produce(), costless.consume()))),
                Results.class);
    }

    /** Pooled results with their sums turned into means. */
    public static Results perRepeat(Results pooled, int repeats) {
        ObjectNode mean = Documents.JSON.valueToTree(pooled);
        Metric.PATHS.stream()
                .map(Metric::new)
                .filter(metric -> isSummed(metric) && metric.in(pooled, null) != null)
                .forEach(metric -> mean.withObjectProperty(metric.section())
                        .put(metric.name(), requireNonNull(metric.in(pooled, null)) / Math.max(1, repeats)));
        return Documents.convert(mean, Results.class);
    }

    private static boolean isSummed(Metric metric) {
        return metric.name()
                .matches("records|bytes|failed|unsent|lost|duplicated|outOfOrder|unread|pauses|pausedSeconds|seconds");
    }

    private OptionalDouble pool(Metric metric) {
        List<Results> measured = repeats.stream()
                .filter(repeat -> metric.in(repeat, null) != null)
                .toList();
        ToDoubleFunction<Results> value = repeat -> requireNonNull(metric.in(repeat, null));
        if (measured.isEmpty()) {
            return OptionalDouble.empty();
        } else if (metric.name().endsWith("PerSecond")
                || metric.name().toLowerCase(Locale.ROOT).endsWith("ratio")) {
            double seconds = measured.stream()
                    .mapToDouble(repeat -> window(repeat).seconds())
                    .sum();
            return OptionalDouble.of(measured.stream()
                            .mapToDouble(repeat ->
                                    value.applyAsDouble(repeat) * window(repeat).seconds())
                            .sum()
                    / Math.max(seconds, 1e-3));
        } else if (!isSummed(metric)) {
            return measured.stream().mapToDouble(value).max();
        }
        return OptionalDouble.of(measured.stream().mapToDouble(value).sum());
    }

    public List<Spread> spread() {
        List<Spread> spread = new ArrayList<>();
        for (String path : SPREAD_METRICS) {
            List<Double> values = repeats.stream()
                    .map(repeat -> new Metric(path).in(repeat, null))
                    .filter(Objects::nonNull)
                    .toList();
            if (values.size() > 1) {
                DoubleSummaryStatistics all =
                        values.stream().mapToDouble(Double::doubleValue).summaryStatistics();
                double squares = values.stream()
                        .mapToDouble(value -> Math.pow(value - all.getAverage(), 2))
                        .sum();
                spread.add(new Spread(
                        path,
                        values.size(),
                        Decimals.round(all.getAverage(), 3),
                        Decimals.round(Math.sqrt(squares / (values.size() - 1)), 3),
                        all.getMin(),
                        all.getMax()));
            }
        }
        return spread;
    }

    private static Window window(Results results) {
        return requireNonNull(results.window());
    }
}
