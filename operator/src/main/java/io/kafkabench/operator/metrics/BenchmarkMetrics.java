package io.kafkabench.operator.metrics;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.kafkabench.api.Release;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.LatencyStatistic;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.run.LiveResults;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Exports each benchmark's phase and metrics to Prometheus: live values during a run, and final ones after it. A metric
 * that was not measured has no series. Thread-safe.
 */
public final class BenchmarkMetrics {
    private static final String PREFIX = "kafkabench_";
    private static final List<Series> SERIES = MetricCatalog.ALL.stream()
            .filter(metric -> metric.prometheusName() != null)
            .map(Series::of)
            .toList();

    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Map<Tags, Map<Series, Reading>> benchmarks = new HashMap<>();

    private final AtomicBoolean leader = new AtomicBoolean();

    private record Series(String name, String help, String pointer, Tags tags, double perBaseUnit) {
        /** A workload's series has a name of its own, so that a sum over the totals counts nothing twice. */
        Series ofWorkload(String workload) {
            return new Series("workload_" + name, help, pointer, tags.and("workload", workload), perBaseUnit);
        }

        /** All percentiles of a latency share one name. Times are converted to seconds, as Prometheus expects. */
        static Series of(Metric metric) {
            boolean latency = metric.overWorkers() == Metric.OverWorkers.Histogram;
            return new Series(
                    requireNonNull(metric.prometheusName()),
                    latency ? "The percentiles of " + metric.section() + "." : metric.description(),
                    (metric.isCapacity() ? "/" : "/results/") + metric.path().replace('.', '/'),
                    latency
                            ? Tags.of(
                                    "percentile",
                                    Decimals.exact(LatencyStatistic.valueOf(metric.name())
                                            .percentile()))
                            : Tags.empty(),
                    metric.unit() == Metric.Unit.Milliseconds ? 1000 : 1);
        }
    }

    private record Reading(Meter meter, AtomicReference<Double> value) {}

    public BenchmarkMetrics() {
        new JvmMemoryMetrics().bindTo(registry);
        Gauge.builder(PREFIX + "leader", () -> leader.get() ? 1 : 0)
                .description("1 on the replica that runs the benchmarks")
                .register(registry);
        Gauge.builder(PREFIX + "build.info", () -> 1)
                .description("The operator's version")
                .tag("version", Release.VERSION)
                .register(registry);
    }

    public void setLeader(boolean leads) {
        leader.set(leads);
    }

    /** While a step runs, {@code live} is exported instead of the results in the status. */
    public synchronized void update(
            String namespace, String name, @Nullable JsonNode status, @Nullable LiveResults live) {
        JsonNode stored = requireNonNullElse(status, NullNode.getInstance());
        JsonNode metrics = live == null ? stored : Documents.JSON.valueToTree(live);
        Map<Series, Double> values = new HashMap<>();
        SERIES.stream()
                .filter(series -> metrics.at(series.pointer()).isNumber())
                .forEach(series ->
                        values.put(series, metrics.at(series.pointer()).asDouble() / series.perBaseUnit()));
        for (JsonNode workload : metrics.path("workloads")) {
            SERIES.stream()
                    .filter(series -> workload.at(series.pointer()).isNumber())
                    .forEach(series -> values.put(
                            series.ofWorkload(workload.path("name").asText()),
                            workload.at(series.pointer()).asDouble() / series.perBaseUnit()));
        }
        Arrays.stream(Phase.values())
                .filter(phase -> phase.name().equals(stored.path("phase").asText()))
                .forEach(phase -> values.put(
                        new Series(
                                "phase", "1 for the benchmark's current phase", "", Tags.of("phase", phase.name()), 1),
                        1.0));
        if (stored.path("nextRunTime").isTextual()) {
            values.put(
                    new Series("next_run_timestamp_seconds", "When the next scheduled run is due", "", Tags.empty(), 1),
                    (double) Instant.parse(stored.path("nextRunTime").asText()).getEpochSecond());
        }
        if (Stream.concat(Stream.of(stored), stored.path("warnings").valueStream())
                .anyMatch(each -> each.path("reason").asText().equals(Reason.CleanUpIncomplete.name()))) {
            values.put(
                    new Series(
                            "clean_up_incomplete",
                            "1 if the latest run left topics or groups in Kafka",
                            "",
                            Tags.empty(),
                            1),
                    1.0);
        }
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

    /** Uses {@code benchmark_namespace}, because a scraper sets {@code namespace} to the operator's own. */
    private static Tags labels(String namespace, String name) {
        return Tags.of("benchmark_namespace", namespace, "benchmark", name);
    }
}
