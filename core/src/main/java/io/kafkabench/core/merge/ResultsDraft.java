package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.Window;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricValues;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.HdrHistogram.Histogram;

/** Assembles the results of a workload, of a step's totals, or of repeated steps. */
final class ResultsDraft {
    final MetricValues values = new MetricValues();
    private final Map<String, Histogram> histograms = new TreeMap<>();

    /** Sets the window, unless it is empty. */
    void setWindow(Instant start, long nanos) {
        values.putSection(
                "window",
                nanos <= 0
                        ? null
                        : new Window(
                                start,
                                start.plusNanos(nanos).truncatedTo(ChronoUnit.MILLIS),
                                Decimals.round(nanos / 1e9, 3)));
    }

    void addHistograms(Map<String, String> encoded) {
        encoded.forEach(
                (name, each) -> Histograms.add(histograms.computeIfAbsent(name, unused -> Histograms.fine()), each));
    }

    /** Returns the lowest value of a latency in milliseconds, or 0 if it has none. */
    double lowestMs(String latency) {
        return histograms.getOrDefault(latency, Histograms.coarse()).getMinValue() / 1000.0;
    }

    /** Sets a metric from the parts that have it, by its rule in the catalog. {@code seconds} is the time that they span together. */
    void merge(Metric metric, List<Results> parts, double seconds) {
        ToDoubleFunction<Results> value = part -> requireNonNull(metric.valueIn(part, null));
        ToDoubleFunction<ToDoubleFunction<Results>> sum =
                each -> parts.stream().mapToDouble(each).sum();
        ToDoubleFunction<Results> weight = part -> Math.max(
                1,
                switch (metric.merge()) {
                    case BytesPer -> requireNonNull(part.produce()).bytes();
                    case RecordsPer -> requireNonNull(part.produce()).records();
                    default -> metric.percentageBase(part);
                });
        double merged = switch (metric.merge()) {
            case Sum -> sum.applyAsDouble(value);
            case Max -> parts.stream().mapToDouble(value).max().orElseThrow();
            case Min -> parts.stream().mapToDouble(value).min().orElseThrow();
            case Mean -> sum.applyAsDouble(part -> value.applyAsDouble(part) * seconds(part)) / Math.max(1e-3, seconds);
            case Share ->
                sum.applyAsDouble(part -> value.applyAsDouble(part) * weight.applyAsDouble(part))
                        / sum.applyAsDouble(weight);
            case BytesPer, RecordsPer ->
                sum.applyAsDouble(weight)
                        / sum.applyAsDouble(part -> weight.applyAsDouble(part) / value.applyAsDouble(part));
            case Histogram, Derived -> Double.NaN;
        };
        if (Double.isFinite(merged)) {
            values.put(
                    metric.path(),
                    metric.unit() == Metric.Unit.Ratio ? Decimals.roundDown(merged, 6) : Decimals.round(merged, 3));
        }
    }

    static double seconds(Results part) {
        return part.window() == null ? 0 : part.window().seconds();
    }

    Results results(boolean partial) {
        histograms.forEach((name, histogram) -> values.putSection(name, Histograms.summarize(histogram)));
        return values.partial(partial).results();
    }

    /** Returns the histograms that have samples. */
    Map<String, String> histograms() {
        return histograms.entrySet().stream()
                .filter(each -> each.getValue().getTotalCount() > 0)
                .collect(Collectors.toMap(Map.Entry::getKey, each -> Histograms.encode(each.getValue())));
    }
}
