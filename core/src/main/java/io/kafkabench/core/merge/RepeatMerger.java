package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Window;
import io.kafkabench.api.status.Spread;
import io.kafkabench.api.status.WorkloadStatus;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.metric.MetricValues;
import io.kafkabench.core.plan.Step;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Merges the repeats of one step: it adds histograms, sums counts, and weights rates by time. */
public final class RepeatMerger {
    private static final List<String> SPREAD_METRICS = List.of(
            "produce.recordsPerSecond",
            "consume.recordsPerSecond",
            "ackLatency.p50Ms",
            "ackLatency.p99Ms",
            "endToEndLatency.p50Ms",
            "endToEndLatency.p99Ms");

    private final List<Results> repeats = new ArrayList<>();
    private final Map<String, Histogram> histograms = new HashMap<>();

    private final Map<String, RepeatMerger> workloads = new LinkedHashMap<>();

    public void add(StepResult step) {
        add(step.results(), step.histograms());
        Stream.ofNullable(step.workloads())
                .flatMap(List::stream)
                .forEach(each -> workloads
                        .computeIfAbsent(each.name(), unused -> new RepeatMerger())
                        .add(each.results(), each.histograms()));
    }

    /** Returns null if the workloads have no names. */
    public @Nullable List<WorkloadStatus> workloads() {
        return workloads.isEmpty()
                ? null
                : workloads.entrySet().stream()
                        .map(each -> new WorkloadStatus(
                                each.getKey(), each.getValue().results(null)))
                        .toList();
    }

    private void add(Results results, Map<String, String> encodedHistograms) {
        if (results.window() != null) {
            repeats.add(results);
            encodedHistograms.forEach((name, encoded) ->
                    Histograms.add(histograms.computeIfAbsent(name, unused -> Histograms.fine()), encoded));
        }
    }

    /** Returns null if nothing was measured. The window spans all repeats, but its seconds count only measured time. */
    public @Nullable Results results(Step.@Nullable Price price) {
        if (repeats.size() <= 1) {
            return repeats.isEmpty() ? null : repeats.get(0);
        }
        MetricValues values = new MetricValues(repeats.stream().anyMatch(Results::partial))
                .putSection(
                        "window",
                        new Window(
                                window(repeats.get(0)).startTime(),
                                window(repeats.get(repeats.size() - 1)).endTime(),
                                0));
        MetricCatalog.ALL.forEach(metric -> merge(metric)
                .ifPresent(value -> values.put(
                        metric.path(),
                        metric.unit() == Metric.Unit.Ratio ? Decimals.roundDown(value, 6) : Decimals.round(value, 6))));
        histograms.forEach((name, histogram) -> values.putSection(name, Histograms.summarize(histogram)));
        return Costs.addTo(values, price);
    }

    /** Turns the sums in merged results into means, so that they can be compared with one repeat. */
    public static Results perRepeat(Results merged, int repeats) {
        MetricValues means = new MetricValues(merged);
        MetricCatalog.ALL.stream()
                .filter(metric -> metric.overRepeats() == Metric.OverRepeats.Sum)
                .forEach(metric -> Optional.ofNullable(metric.valueIn(merged, null))
                        .ifPresent(sum -> means.put(metric.path(), sum / Math.max(1, repeats))));
        return means.results();
    }

    /** Does the same for each workload that has results, and returns them by name. */
    public static Map<String, Results> perRepeat(@Nullable List<WorkloadStatus> merged, int repeats) {
        Map<String, Results> means = new LinkedHashMap<>();
        Stream.ofNullable(merged)
                .flatMap(List::stream)
                .forEach(each -> Optional.ofNullable(each.results())
                        .ifPresent(results -> means.put(each.name(), perRepeat(results, repeats))));
        return means;
    }

    private OptionalDouble merge(Metric metric) {
        List<Results> measured = repeats.stream()
                .filter(repeat -> metric.valueIn(repeat, null) != null)
                .toList();
        // The repeat that lacks a metric may have been the worst, such as one that never drained.
        if (repeats.stream()
                .anyMatch(repeat -> metric.valueIn(repeat, null) == null
                        && (!repeat.partial()
                                || metric.requires().contains(Metric.Requirement.Monitoring)
                                || metric.requires().contains(Metric.Requirement.Disruptions)))) {
            return OptionalDouble.empty();
        }
        ToDoubleFunction<Results> value = repeat -> requireNonNull(metric.valueIn(repeat, null));
        double seconds = Math.max(
                1e-3,
                measured.stream()
                        .mapToDouble(repeat -> window(repeat).seconds())
                        .reduce(0, Double::sum));
        return switch (metric.overRepeats()) {
            case Sum -> measured.stream().mapToDouble(value).reduce(Double::sum);
            case Max -> measured.stream().mapToDouble(value).max();
            case Min -> measured.stream().mapToDouble(value).min();
            case Mean ->
                measured.stream()
                        .mapToDouble(repeat ->
                                value.applyAsDouble(repeat) * window(repeat).seconds())
                        .reduce(Double::sum)
                        .stream()
                        .map(sum -> sum / seconds)
                        .findAny();
            case Histogram, Derived -> OptionalDouble.empty();
        };
    }

    public List<Spread> spread() {
        List<Spread> spread = new ArrayList<>();
        for (String path : SPREAD_METRICS) {
            List<Double> values = repeats.stream()
                    .map(repeat -> MetricCatalog.get(path).valueIn(repeat, null))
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

    /** Returns the spread of each named workload, under the paths that thresholds use. */
    public List<Spread> workloadSpread() {
        return workloads.entrySet().stream()
                .flatMap(workload -> workload.getValue().spread().stream()
                        .map(each -> new Spread(
                                "workloads." + workload.getKey() + "." + each.metric(),
                                each.repeats(),
                                each.mean(),
                                each.stdDev(),
                                each.min(),
                                each.max())))
                .toList();
    }

    private static Window window(Results results) {
        return requireNonNull(results.window());
    }
}
