package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Window;
import io.kafkabench.api.status.Spread;
import io.kafkabench.api.status.WorkloadStatus;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.metric.MetricValues;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.statistics.descriptive.Mean;
import org.apache.commons.statistics.descriptive.StandardDeviation;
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
    private final ResultsDraft draft = new ResultsDraft();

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
                                each.getKey(), each.getValue().results()))
                        .toList();
    }

    private void add(Results results, Map<String, String> encodedHistograms) {
        if (results.window() != null) {
            repeats.add(results);
            draft.addHistograms(encodedHistograms);
        }
    }

    /** Returns null if nothing was measured. The window spans all repeats, but its seconds count only measured time. */
    public @Nullable Results results() {
        if (repeats.size() <= 1) {
            return repeats.isEmpty() ? null : repeats.get(0);
        }
        draft.values.putSection(
                "window",
                new Window(
                        window(repeats.get(0)).startTime(),
                        window(repeats.get(repeats.size() - 1)).endTime(),
                        0));
        MetricCatalog.ALL.forEach(this::merge);
        return draft.results(repeats.stream().anyMatch(Results::partial));
    }

    /** Turns the sums in merged results into means, so that they can be compared with one repeat. */
    public static Results perRepeat(Results merged, int repeats) {
        MetricValues means = new MetricValues(merged);
        MetricCatalog.ALL.stream()
                .filter(metric -> metric.merge() == Metric.Merge.Sum)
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

    /** A repeat that lacks a metric may have been the worst, such as one that never drained. Only one that was cut short is left out. */
    private void merge(Metric metric) {
        List<Results> measured = repeats.stream()
                .filter(repeat -> metric.valueIn(repeat, null) != null)
                .toList();
        boolean ofTheCluster = metric.requires().contains(Metric.Requirement.Monitoring)
                || metric.requires().contains(Metric.Requirement.Disruptions);
        if (!measured.isEmpty()
                && repeats.stream()
                        .allMatch(repeat -> measured.contains(repeat) || (repeat.partial() && !ofTheCluster))) {
            draft.merge(
                    metric,
                    measured,
                    measured.stream().mapToDouble(ResultsDraft::seconds).sum());
        }
    }

    public List<Spread> spread() {
        List<Spread> spread = new ArrayList<>();
        for (String path : SPREAD_METRICS) {
            double[] values = repeats.stream()
                    .flatMap(repeat -> Stream.ofNullable(MetricCatalog.get(path).valueIn(repeat, null)))
                    .mapToDouble(Double::doubleValue)
                    .sorted()
                    .toArray();
            if (values.length > 1) {
                spread.add(new Spread(
                        path,
                        values.length,
                        Decimals.round(Mean.of(values).getAsDouble(), 3),
                        Decimals.round(StandardDeviation.of(values).getAsDouble(), 3),
                        values[0],
                        values[values.length - 1]));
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
