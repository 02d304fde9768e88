package io.kafkabench.operator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.sun.net.httpserver.HttpServer;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.operator.metrics.BenchmarkMetrics;
import io.kafkabench.operator.metrics.FullStatus;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks the chart's alerts and dashboard with Prometheus's own programs. */
@Tag("slow")
class PrometheusTest {
    private static final Path CHART = Path.of("../helm/kafkabench");

    private static Process start(String... command) {
        try {
            return new ProcessBuilder(command).redirectErrorStream(true).start();
        } catch (IOException e) {
            return Assumptions.abort(command[0] + " is not on the PATH");
        }
    }

    @Test
    void eachAlertFiresOnlyWhenItShould() throws Exception {
        Process tester = start("promtool", "test", "rules", "src/test/resources/alerts-test.yaml");

        assertThat(new String(tester.getInputStream().readAllBytes(), UTF_8)).contains("SUCCESS");
    }

    @Test
    void eachQueryFindsWhatTheOperatorExports(@TempDir Path folder) throws Exception {
        BenchmarkMetrics metrics = new BenchmarkMetrics();
        metrics.update("team", "nightly", FullStatus.create(), null);
        HttpServer operator = Endpoints.serve(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), () -> true, metrics::scrape);
        String address;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            address = "127.0.0.1:" + free.getLocalPort();
        }
        Path config = Files.writeString(
                folder.resolve("prometheus.yml"),
                "scrape_configs: [{job_name: operator, scrape_interval: 1s, static_configs: [{targets: ['127.0.0.1:"
                        + operator.getAddress().getPort() + "'], labels: {namespace: RELEASE_NAMESPACE}}]}]");
        Process prometheus = start(
                "prometheus",
                "--config.file=" + config,
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=" + address,
                "--log.level=error");
        try {
            List<String> queries = Stream.concat(
                            Documents.parse(Files.readString(CHART.resolve("dashboards/kafkabench.json")))
                                    .findValuesAsText("expr")
                                    .stream(),
                            new YAMLMapper()
                                            .readTree(CHART.resolve("files/alerts.yaml")
                                                    .toFile())
                                            .findValuesAsText("expr")
                                            .stream())
                    .toList();
            assertThat(queries).hasSizeGreaterThan(15);
            for (String query : queries) {
                URI uri = URI.create("http://" + address + "/api/v1/query?query="
                        + URLEncoder.encode(
                                query.replace("$namespace", "team").replace("$benchmark", "nightly"), UTF_8));
                await(query).atMost(Duration.ofMinutes(1)).ignoreExceptions().until(() -> {
                    try (InputStream answer = uri.toURL().openStream()) {
                        return !Documents.JSON
                                .readTree(answer)
                                .at("/data/result")
                                .isEmpty();
                    }
                });
            }
        } finally {
            prometheus.destroyForcibly().waitFor();
            operator.stop(0);
        }
    }
}
