package io.kafkabench.operator.metrics;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.kafkabench.api.Release;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Phase;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Each benchmark's phase and figures for Prometheus: live during a run, and final after it. What is not measured has no series. Thread-safe. */
public final class BenchmarkMetrics {
    private static final String PREFIX = "kafkabench.";
    private static final Map<String, String> PERCENTILES =
            Map.of("50", "p50Ms", "99", "p99Ms", "99.9", "p999Ms", "100", "maxMs");

    private static final List<Series> SERIES = Stream.concat(
                    Stream.of(
                            new Series(
                                    "produce.records.per.second",
                                    "Records acknowledged a second in the window",
                                    "/results/produce/recordsPerSecond"),
                            new Series(
                                    "produce.target.records.per.second",
                                    "The rate that was asked for",
                                    "/results/produce/targetRecordsPerSecond"),
                            new Series(
                                    "produce.bytes.per.second",
                                    "Value bytes acknowledged a second in the window",
                                    "/results/produce/bytesPerSecond"),
                            new Series(
                                    "produce.failed.records",
                                    "Sends that failed in the window",
                                    "/results/produce/failed"),
                            new Series(
                                    "consume.records.per.second",
                                    "Records processed a second in the window, over all groups",
                                    "/results/consume/recordsPerSecond"),
                            new Series(
                                    "consume.bytes.per.second",
                                    "Value bytes processed a second in the window, over all groups",
                                    "/results/consume/bytesPerSecond"),
                            new Series(
                                    "lag.records",
                                    "The slowest group's lag, now or when the window closed",
                                    "/results/lag/finalRecords"),
                            new Series(
                                    "lag.peak.records",
                                    "The slowest group's highest lag in the window",
                                    "/results/lag/peakRecords"),
                            new Series("lost.records", "Records acknowledged and not found", "/results/delivery/lost"),
                            new Series(
                                    "capacity.records.per.second",
                                    "The answer of a search",
                                    "/capacity/recordsPerSecond")),
                    PERCENTILES.entrySet().stream()
                            .flatMap(each -> Stream.of(
                                    new Series(
                                            "ack.latency.seconds",
                                            "From due time to acknowledgement",
                                            "/results/ackLatency/" + each.getValue(),
                                            Tags.of("percentile", each.getKey()),
                                            1000),
                                    new Series(
                                            "end.to.end.latency.seconds",
                                            "From due time to a consumer",
                                            "/results/endToEndLatency/" + each.getValue(),
                                            Tags.of("percentile", each.getKey()),
                                            1000))))
            .toList();

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Map<Tags, Map<Series, Reading>> benchmarks = new HashMap<>();

    private record Series(String name, String help, String pointer, Tags tags, double perBaseUnit) {
        Series(String name, String help, String pointer) {
            this(name, help, pointer, Tags.empty(), 1);
        }
    }

    private record Reading(Meter meter, AtomicReference<Double> value) {}

    public BenchmarkMetrics() {
        new JvmMemoryMetrics().bindTo(registry);
        Gauge.builder(PREFIX + "build.info", () -> 1)
                .description("The operator's version")
                .tag("version", Release.VERSION)
                .register(registry);
    }

    /** {@code live} stands in for the status's results while a step runs. */
    public synchronized void update(String namespace, String name, @Nullable JsonNode status, @Nullable Results live) {
        JsonNode stored = requireNonNullElse(status, NullNode.getInstance());
        JsonNode figures = live == null ? stored : Documents.JSON.valueToTree(Map.of("results", live));
        Map<Series, Double> values = new HashMap<>();
        SERIES.stream()
                .filter(series -> figures.at(series.pointer()).isNumber())
                .forEach(series ->
                        values.put(series, figures.at(series.pointer()).asDouble() / series.perBaseUnit()));
        Arrays.stream(Phase.values())
                .filter(phase -> phase.name().equals(stored.path("phase").asText()))
                .forEach(phase -> values.put(
                        new Series(
                                "phase", "1 for the benchmark's current phase", "", Tags.of("phase", phase.name()), 1),
                        1.0));
        set(labels(namespace, name), values);
    }

    public synchronized void remove(String namespace, String name) {
        set(labels(namespace, name), Map.of());
        benchmarks.remove(labels(namespace, name));
    }

    public String scrape() {
        return registry.scrape();
    }

    private void set(Tags benchmark, Map<Series, Double> values) {
        Map<Series, Reading> readings = benchmarks.computeIfAbsent(benchmark, unused -> new HashMap<>());
        List.copyOf(readings.keySet()).stream()
                .filter(series -> !values.containsKey(series))
                .forEach(series ->
                        registry.remove(requireNonNull(readings.remove(series)).meter()));
        values.forEach((series, value) -> readings.computeIfAbsent(series, unused -> {
                    AtomicReference<Double> held = new AtomicReference<>(value);
                    return new Reading(
                            Gauge.builder(PREFIX + series.name(), held::get)
                                    .description(series.help())
                                    .tags(benchmark.and(series.tags()))
                                    .register(registry),
                            held);
                })
                .value()
                .set(value));
    }

    /** A scraper sets {@code namespace} to the operator's own, so the benchmark's has another name. */
    private static Tags labels(String namespace, String name) {
        return Tags.of("benchmark_namespace", namespace, "benchmark", name);
    }
}
