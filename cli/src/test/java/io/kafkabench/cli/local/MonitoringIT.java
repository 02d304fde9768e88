package io.kafkabench.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import io.kafkabench.api.results.Brokers;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.html.HtmlReport;
import io.kafkabench.cli.input.YamlDocument;
import io.kafkabench.cli.support.Certificates;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.Prerequisites;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads a real broker through the real JMX exporter agent, Strimzi's reporter, the node exporter and Prometheus. */
@org.junit.jupiter.api.parallel.Isolated
@org.junit.jupiter.api.parallel.Execution(org.junit.jupiter.api.parallel.ExecutionMode.SAME_THREAD)
class MonitoringIT {
    private static final String LOAD = "warmup: 1s, duration: 5s, producers: {rate: 1000}, ";

    /** These give the names that the JMX exporter's stock rules and Confluent's rules do. */
    private static final String STOCK_NAMES = """
    lowercaseOutputName: true
    rules:
      - {pattern: 'kafka.(\\w+)<type=(\\w+), name=(\\w+)PerSec><>Count', name: kafka_$1_$2_$3_total, type: COUNTER}
      - {pattern: 'kafka.(\\w+)<type=(\\w+), name=(\\w+)><>Count', name: kafka_$1_$2_$3_count, type: COUNTER}
      - {pattern: 'kafka.(\\w+)<type=(\\w+), name=(\\w+)><>Value', name: kafka_$1_$2_$3, type: GAUGE}
    """;

    private static final String CONFLUENT_NAMES = """
    lowercaseOutputName: true
    rules:
      - {pattern: 'kafka.server<type=KafkaRequestHandlerPool, name=RequestHandlerAvgIdlePercent><>OneMinuteRate', name: kafka_server_kafkarequesthandlerpool_requesthandleravgidlepercent_total}
      - {pattern: 'kafka.(\\w+)<type=(\\w+), name=(\\w+), topic=(.+)><>Count', name: kafka_$1_$2_$3, labels: {topic: $4}}
      - {pattern: 'kafka.(\\w+)<type=(\\w+), name=(\\w+)><>(Count|Value)', name: kafka_$1_$2_$3}
    """;

    @TempDir
    static Path folder;

    private static final int AGENT_PORT = TestKafka.freePort();
    private static EmbeddedKafka withAgent;
    private static EmbeddedKafka withReporter;
    private final List<Process> servers = new ArrayList<>();

    @BeforeAll
    static void start() throws IOException {
        String agent = "-javaagent:target/test-programs/jmx_prometheus_javaagent.jar=127.0.0.1:" + AGENT_PORT + ":"
                + Files.writeString(folder.resolve("rules.yaml"), STOCK_NAMES);
        withAgent = EmbeddedKafka.start(
                new EmbeddedKafka.Options("127.0.0.1", 0, 1, settings -> {}, List.of(agent, "-XX:TieredStopAtLevel=1")),
                () -> false);
        withReporter = EmbeddedKafka.start(
                new EmbeddedKafka.Options("127.0.0.1", 0, 1, settings -> {}, TestKafka.QUICK_JVM).withMetrics(),
                () -> false);
    }

    @AfterAll
    static void stop() throws IOException {
        withAgent.close();
        withReporter.close();
    }

    @AfterEach
    void stopServers() {
        servers.forEach(server -> server.destroyForcibly().onExit().join());
    }

    private int serve(String program, String... options) throws IOException {
        int port = TestKafka.freePort();
        servers.add(new ProcessBuilder(Stream.concat(
                                Stream.of(Prerequisites.program(program), "--web.listen-address=127.0.0.1:" + port),
                                Arrays.stream(options))
                        .toList())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(program + ".log").toFile())
                .start());
        await().ignoreExceptions().until(() -> {
            new Socket(java.net.InetAddress.getLoopbackAddress(), port).close();
            return true;
        });
        return port;
    }

    private static String at(EmbeddedKafka kafka) {
        return "kafka: {bootstrapServers: '" + kafka.bootstrapServers() + "'}, ";
    }

    private static Brokers assertAgreesWithTheClients(BenchmarkStatus status) {
        assertThat(TestRun.warningReasons(status))
                .as(String.valueOf(status.warnings()))
                .doesNotContain("BrokerMetricsMissing");
        Brokers brokers = status.results().brokers();
        System.out.println(brokers + " " + status.results().produce());
        assertThat(brokers.bytesInPerSecond())
                .isCloseTo(status.results().produce().wireBytesPerSecond(), withinPercentage(5));
        assertThat(brokers.bytesOutPerSecond()).isCloseTo(brokers.bytesInPerSecond(), withinPercentage(5));
        assertThat(brokers.requestHandlerIdle()).isBetween(0.5, 1.0);
        assertThat(brokers.cpuCores()).isBetween(0.01, 2.0);
        assertThat(brokers.underReplicatedPartitions()).isZero();
        return brokers;
    }

    @ParameterizedTest
    @ValueSource(strings = {"stock", "confluent", "raw", "strimzi"})
    void eachDialectOfTheAgentIsRecognized(String dialect) throws IOException {
        String strimzi = System.getenv("STRIMZI_FILES");
        Prerequisites.require(
                strimzi != null || !dialect.equals("strimzi"),
                "STRIMZI_FILES, a folder with Strimzi's kafka-metrics.yaml");
        Files.writeString(
                folder.resolve("rules.yaml"),
                switch (dialect) {
                    case "stock" -> STOCK_NAMES;
                    case "confluent" -> CONFLUENT_NAMES;
                    case "raw" ->
                        "includeObjectNames: ['kafka.server:*', 'kafka.network:*', 'java.lang:type=OperatingSystem']";
                    default ->
                        YamlDocument.parse("rules", Files.readString(Path.of(strimzi, "kafka-metrics.yaml"))).stream()
                                .flatMap(each -> each.root().path("data").valueStream())
                                .findFirst()
                                .orElseThrow()
                                .asText();
                });
        // The first scrape with new rules takes many seconds, and would reach far into the window.
        try (InputStream page = URI.create("http://127.0.0.1:" + AGENT_PORT + "/metrics")
                .toURL()
                .openStream()) {
            assertThat(page).isNotEmpty();
        }
        Brokers brokers = assertAgreesWithTheClients(new TestRun(at(withAgent)
                        + (dialect.equals("strimzi")
                                ? "warmup: 1s, duration: 24s, producers: {rate: 1000}, "
                                : LOAD.replace("5s", "8s"))
                        + "monitoring: {brokerPort: " + AGENT_PORT + "}")
                .status());
        if (dialect.equals("raw")) {
            assertThat(brokers.produceLocalMs())
                    .as("a mean and a count give the window's request times")
                    .isBetween(0.0, 50.0);
        }
    }

    @EachEngine
    void theReporterAndTheNodeExporterGiveEveryMetric(EngineKind engine) throws IOException {
        int node = serve("prometheus-node-exporter");
        RunResult result = new TestRun(TestRun.on(withReporter).replace("]}", "], nodeExporterPort: " + node + "}")
                        + LOAD + "engine: " + engine
                        + ", thresholds: ['brokers.requestHandlerIdle > 30%', 'brokers.diskIops >= 0']")
                .result();
        TestRun.assertEnded(result.status(), Phase.Passed, "ThresholdsMet");
        assertThat(assertAgreesWithTheClients(result.status())).hasNoNullFieldsOrProperties();
        assertThat(result.steps().get(0).brokers().get(0).series()).hasSizeGreaterThan(3);
        assertThat(HtmlReport.render(result)).contains("Request handlers idle");
    }

    @Test
    void prometheusIsQueriedWithTlsALoginAndAPath() throws Exception {
        Certificates ca = Certificates.issue("ca", "RSA", null);
        Certificates server = Certificates.issue("prometheus", "RSA", ca);
        Certificates client = Certificates.issue("client", "EC", ca);
        String hash = org.bouncycastle.crypto.generators.OpenBSDBCrypt.generate(
                "2a", "prom-MARKER".toCharArray(), new byte[16], 4);
        Path web = Files.writeString(
                folder.resolve("web.yml"),
                "{basic_auth_users: {bench: '%s'}, tls_server_config: {cert_file: %s, key_file: %s, client_ca_file: %s, client_auth_type: RequireAndVerifyClientCert}}"
                        .formatted(
                                hash,
                                Files.writeString(folder.resolve("tls.crt"), server.certificatePem()),
                                Files.writeString(folder.resolve("tls.key"), server.pkcs8()),
                                Files.writeString(folder.resolve("ca.crt"), ca.certificatePem())));
        Path config = Files.writeString(
                folder.resolve("prometheus.yml"),
                ("{global: {scrape_interval: 1s}, scrape_configs: [{job_name: kafka, static_configs: [{targets: ['%s'], labels: {namespace: kafka, node_ip: 127.0.0.1}}]},"
                                + " {job_name: node, static_configs: [{targets: ['127.0.0.1:%d']}]}]}")
                        .formatted(
                                URI.create(withReporter.metricsUrls().get(0)).getAuthority(),
                                serve("prometheus-node-exporter")));
        int port = serve(
                "prometheus",
                "--config.file=" + config,
                "--web.config.file=" + web,
                "--web.route-prefix=/select",
                "--storage.tsdb.path=" + folder.resolve("data"));
        Function<String, BenchmarkStatus> run = password -> {
            try {
                return new TestRun(
                                at(withReporter) + (password.equals("wrong") ? "" : LOAD.replace("1s", "6s"))
                                        + "monitoring: {prometheus: {url: 'https://127.0.0.1:" + port
                                        + "/select/', selector: 'namespace=\"kafka\"', username: bench, passwordSecret: {name: p, key: password},"
                                        + " tls: {trustedCertificates: [{name: p, key: ca.crt}], clientCertificate: {name: p}}}}")
                        .secret(
                                "p",
                                Map.of(
                                        "password",
                                        password,
                                        "ca.crt",
                                        ca.certificatePem(),
                                        "tls.crt",
                                        client.certificatePem(),
                                        "tls.key",
                                        client.traditional()))
                        .status();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
        assertThat(TestRun.warning(run.apply("wrong"), "BrokerMetricsMissing"))
                .contains("Prometheus: it answered with HTTP status 401");
        assertThat(assertAgreesWithTheClients(run.apply("prom-MARKER"))).hasNoNullFieldsOrProperties();
    }

    @Test
    void aSourceThatFailsLeavesTheLoadAloneAndNoThresholdOnItPasses() throws IOException {
        List<String> headers = new CopyOnWriteArrayList<>();
        HttpServer server = HttpServer.create(new InetSocketAddress(java.net.InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            headers.add(exchange.getRequestHeaders().getFirst("Authorization") + " "
                    + exchange.getRequestHeaders().getFirst("X-Scope-OrgID"));
            if (!exchange.getRequestURI().getPath().equals("/silent")) {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write("other_metric 1\n".getBytes(UTF_8));
                exchange.close();
            }
        });
        server.start();
        try {
            String url = "http://127.0.0.1:" + server.getAddress().getPort();
            BenchmarkStatus status = new TestRun(at(withReporter)
                            + "duration: 2s, producers: {rate: 100}, thresholds: ['brokers.cpuCores < 100'], monitoring: {endpoints: [{broker: 0, url: '"
                            + url + "/silent'}, {broker: 0, url: '" + url + "/other'}]," + " prometheus: {url: '" + url
                            + "', bearerTokenSecret: {name: p, key: token}, headers: {X-Scope-OrgID: team}}}")
                    .secret("p", Map.of("token", "token-MARKER\n"))
                    .status();
            TestRun.assertEnded(status, Phase.Inconclusive, "NotMeasured");
            assertThat(status.results().consume().records()).isEqualTo(200);
            assertThat(TestRun.warning(status, "BrokerMetricsMissing"))
                    .contains("its answer is not JSON", "no metrics of a known dialect", "and 1 more");
            assertThat(headers).containsOnly("null null", "Bearer token-MARKER team");
        } finally {
            server.stop(0);
        }
    }
}
