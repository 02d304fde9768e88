package io.kafkabench.operator.metrics;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.exchange.Documents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class BenchmarkMetricsTest {
    private final BenchmarkMetrics metrics = new BenchmarkMetrics();

    private void record(String status) throws IOException {
        metrics.update("team", "b", Documents.JSON.readTree(status.replace('\'', '"')), null);
    }

    @Test
    void metricsAreInBaseUnitsAndAreRemovedWithTheirRunOrBenchmark() throws IOException {
        record("{'phase': 'Passed', 'results': {'ackLatency': {'p99Ms': 12.5}}}");
        assertThat(metrics.scrape())
                .contains(
                        "kafkabench_ack_latency_seconds{benchmark=\"b\",benchmark_namespace=\"team\",percentile=\"99\"} 0.0125")
                .doesNotContain("kafkabench_lag");
        record("{'phase': 'Starting'}");
        assertThat(metrics.scrape()).contains("phase=\"Starting\"} 1.0").doesNotContain("Passed", "ack_latency");
        metrics.remove("team", "b");
        assertThat(metrics.scrape()).doesNotContain("team");
    }

    @Test
    void eachWorkloadHasSeriesOfItsOwn() throws IOException {
        record(
                "{'phase': 'Passed', 'results': {'lag': {'peakRecords': 9}}, 'workloads': [{'name': 'a', 'results': {'lag': {'peakRecords': 7}}}]}");
        assertThat(metrics.scrape())
                .contains(
                        "kafkabench_workload_lag_peak_records{benchmark=\"b\",benchmark_namespace=\"team\",workload=\"a\"} 7.0",
                        "kafkabench_lag_peak_records{benchmark=\"b\",benchmark_namespace=\"team\"} 9.0");
    }

    @Test
    void theDashboardAndTheDocsNameOnlyMetricsThatExist() throws IOException {
        metrics.update("team", "b", FullStatus.create(), null);
        Set<String> served = names(metrics.scrape());

        String dashboard = Files.readString(Path.of("../helm/kafkabench/dashboards/kafkabench.json"));
        assertThat(names(dashboard)).hasSizeGreaterThan(10).isSubsetOf(served);
        assertThat(Pattern.compile("(\\w+)=~|\\{\\{(\\w+)}}")
                        .matcher(dashboard)
                        .results()
                        .map(label -> requireNonNullElse(label.group(1), label.group(2))))
                .allMatch(label -> metrics.scrape().contains(label + "=\""));
        assertThat(names(Files.readString(Path.of("../docs/results.md"))
                        + Files.readString(Path.of("../docs/reference.md"))))
                .isEqualTo(served);
    }

    private static Set<String> names(String text) {
        return Pattern.compile("kafkabench_\\w+")
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toSet());
    }
}
