package io.kafkabench.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.results.Connections;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.StepStatus;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Has a broker of its own, whose connections it counts and limits. */
@Isolated
@Execution(ExecutionMode.SAME_THREAD)
class ConnectionsIT {
    private static EmbeddedKafka kafka;
    private static Admin admin;

    @BeforeAll
    static void start() throws IOException {
        kafka = EmbeddedKafka.start(
                new EmbeddedKafka.Options(
                                "127.0.0.1",
                                0,
                                1,
                                settings -> settings.putAll(Map.of(
                                        "connections.max.idle.ms",
                                        "3000",
                                        "quota.window.num",
                                        "2",
                                        "create.topic.policy.class.name",
                                        PartitionLimit.class.getName())),
                                TestKafka.QUICK_JVM)
                        .withMetrics(),
                () -> false);
        admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()));
    }

    @AfterAll
    static void stop() throws IOException {
        admin.close(Duration.ZERO);
        kafka.close();
    }

    /** Refuses large topics, as a provider does. */
    public static final class PartitionLimit implements CreateTopicPolicy {
        @Override
        public void validate(RequestMetadata topic) {
            if (topic.numPartitions() != null && topic.numPartitions() > 5) {
                throw new PolicyViolationException("at most 5 partitions");
            }
        }

        @Override
        public void configure(Map<String, ?> configs) {}

        @Override
        public void close() {}
    }

    private static TestRun run(String spec) {
        return new TestRun("kafka: {bootstrapServers: '" + kafka.bootstrapServers()
                + "', config: {connections.max.idle.ms: 2000}}, producers: {rate: 100}, " + spec);
    }

    private static double brokers(String metric) throws IOException {
        try (InputStream page = URI.create(kafka.metricsUrls().get(0)).toURL().openStream()) {
            return new String(page.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith("kafka_server_socket_server_metrics_" + metric + "{")
                            && line.contains("PLAINTEXT"))
                    .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                    .sum();
        }
    }

    private static BenchmarkStatus limited(String setting, String limit, TestRun run) throws Exception {
        ConfigResource broker = new ConfigResource(ConfigResource.Type.BROKER, "0");
        admin.incrementalAlterConfigs(Map.of(
                        broker, List.of(new AlterConfigOp(new ConfigEntry(setting, limit), AlterConfigOp.OpType.SET))))
                .all()
                .get();
        try {
            return run.status();
        } finally {
            admin.incrementalAlterConfigs(Map.of(
                            broker,
                            List.of(new AlterConfigOp(new ConfigEntry(setting, ""), AlterConfigOp.OpType.DELETE))))
                    .all()
                    .get();
        }
    }

    @Test
    void theCountsAgreeWithTheBrokersOwnAndHeldConnectionsOutliveItsIdleTimeout() throws Exception {
        double before = brokers("connection_creation");
        Results results = run("workers: {count: 2}, duration: 6s, connections: {open: 600, perSecond: 100}")
                .midWindow(now -> assertThat(brokers("connection_count")).isBetween(600.0, 650.0))
                .passed();

        assertThat(results.connections())
                .extracting(Connections::open, Connections::failed)
                .containsExactly(600L, 0L);
        assertThat(results.connections().perSecond()).isBetween(95.0, 100.0);
        assertThat(results.connectLatency().p50Ms()).isPositive();
        // The clients and the run's own checks make the rest.
        assertThat(brokers("connection_creation") - before).isBetween(1200.0, 1280.0);
    }

    @Test
    @Tag("full")
    void oneWorkerHoldsTenThousandInTheMemoryThatItsPlanGives() {
        assertThat(new TestRun("duration: 3s, connections: {open: 10000}")
                        .inProcesses()
                        .passed()
                        .connections()
                        .open())
                .isEqualTo(10_000);
    }

    @Test
    void theyLogInAsTheRunDoes() throws IOException {
        Results results = new TestRun(
                        "kafka: {bootstrapServers: '" + TestKafka.get().address(TestKafka.Listener.SASLTLS)
                                + "', tls: {trustedCertificates: [{name: login, key: ca}]}, sasl: {mechanism: PLAIN, username: bench, passwordSecret: {name: login, key: password}}}, duration: 2s, connections: {open: 20, perSecond: 5}")
                .secret(
                        "login",
                        Map.of("ca", TestKafka.get().clusterCa.certificatePem(), "password", TestKafka.PASSWORD))
                .passed();

        assertThat(results.connections())
                .extracting(Connections::open, Connections::failed)
                .containsExactly(20L, 0L);
        assertThat(results.connectLatency().p50Ms()).isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"max.connections.per.ip", "listener.name.plaintext.max.connections"})
    void aLimitOnConnectionsFailsTheRunAndIsNamed(String setting) throws Exception {
        BenchmarkStatus status = limited(setting, "100", run("duration: 2s, connections: {open: 300}"));

        TestRun.assertEnded(status, Phase.Failed, "ThresholdsMissed");
        assertThat(status.bottleneck().kind())
                .as(status.bottleneck().message())
                .isEqualTo(BottleneckKind.ConnectionLimit);
        assertThat(status.results().connections().open()).isLessThan(130);
        assertThat(status.results().connections().open()
                        + status.results().connections().failed())
                .isEqualTo(300);
    }

    @Test
    void aLimitOnTheirRateIsNamed() throws Exception {
        BenchmarkStatus status = limited(
                "listener.name.plaintext.max.connection.creation.rate",
                "20",
                run("duration: 6s, connections: {perSecond: 40}, thresholds: ['connectLatency.p99Ms < 500']"));

        TestRun.assertEnded(status, Phase.Failed, "ThresholdsMissed");
        assertThat(status.bottleneck().kind())
                .as(status.bottleneck().message())
                .isEqualTo(BottleneckKind.ConnectionLimit);
        assertThat(status.results().connections().perSecond()).isBetween(10.0, 32.0);
        assertThat(TestRun.warningReasons(status)).contains("ConnectionsSlow");
    }

    @Test
    void connectionsThatTheBrokerDropsHaveFailed() {
        BenchmarkStatus status = new TestRun(TestRun.on(kafka) + "duration: 6s, connections: {open: 10}").status();

        assertThat(TestRun.warning(status, "ConnectionsFailed"))
                .startsWith("10 of a worker's connections were dropped");
        assertThat(status.phase()).isEqualTo(Phase.Failed);
    }

    @Test
    void aSearchFindsHowManyPartitionsKafkaAllows() {
        BenchmarkStatus status = run("workers: {count: 2}, search: {field: topic.partitions, min: 2, max: 100}")
                .status();

        TestRun.assertEnded(status, Phase.Passed, "CapacityFound");
        assertThat(status.capacity())
                .extracting(Capacity::value, Capacity::firstFailingValue)
                .containsExactly(5L, 6L);
        assertThat(status.capacity().limitedBy()).contains("at most 5 partitions");
        assertThat(status.steps())
                .extracting(StepStatus::name)
                .startsWith("partitions=2", "partitions=4", "partitions=8");
    }
}
