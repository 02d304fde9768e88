package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.support.CpuLimit;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.KafkaProxy;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.cli.support.WorkerProcesses;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * Causes each kind of bottleneck on real brokers. Broker 2 is a slow follower, which shows only in a replicated topic, and
 * broker 1 answers clients through a proxy that can delay it.
 */
@Isolated
@Execution(ExecutionMode.SAME_THREAD)
@Tag("full")
class BottleneckIT {
    private static final String UNREPLICATED = "topic: {partitions: 6, replicationFactor: 1}, drainTimeout: 1s, ";
    private static final String WRITES = UNREPLICATED + "consumers: {groups: 0}, duration: 4s, ";

    private static EmbeddedKafka kafka;
    private static KafkaProxy proxy;

    @BeforeAll
    static void start() throws IOException {
        int port = TestKafka.freePort();
        proxy = new KafkaProxy(port);
        kafka = EmbeddedKafka.start(
                new EmbeddedKafka.Options(
                                "127.0.0.1",
                                0,
                                3,
                                settings -> {
                                    settings.putAll(Map.of(
                                            "quota.window.num",
                                            "2",
                                            "offsets.topic.replication.factor",
                                            "1",
                                            "num.io.threads",
                                            settings.get("node.id").equals("0") ? "1" : "8"));
                                    if (settings.get("node.id").equals("1")) {
                                        settings.put(
                                                "listeners",
                                                settings.getProperty("listeners")
                                                        .replaceFirst(":\\d+", ":" + port));
                                        settings.put("advertised.listeners", "PLAINTEXT://" + proxy.address());
                                    } else if (settings.get("node.id").equals("2")) {
                                        settings.putAll(Map.of(
                                                "replica.fetch.min.bytes",
                                                "100000000",
                                                "replica.fetch.wait.max.ms",
                                                "300"));
                                    }
                                },
                                TestKafka.QUICK_JVM)
                        .withMetrics(),
                () -> false);
        // New brokers are slow until their code has been compiled.
        run(UNREPLICATED + "producers: {rate: 2000}, duration: 5s").status();
    }

    @AfterAll
    static void stop() throws IOException {
        kafka.close();
    }

    private static TestRun run(String spec) {
        return new TestRun(TestRun.on(kafka) + spec);
    }

    private static Bottleneck assertNamed(BottleneckKind kind, TestRun run) {
        BenchmarkStatus status = run.status();
        assertThat(status.bottleneck()).as(status.message()).isNotNull();
        System.out.println(status.bottleneck());
        assertThat(status.bottleneck().kind()).as(status.bottleneck().message()).isEqualTo(kind);
        return status.bottleneck();
    }

    @Test
    void tenHealthyRunsNameNothing() {
        RunResult result = run(UNREPLICATED
                        + "duration: 2s, sweep: [{field: producers.rate, values: [20, 500, 3000]}, {field: records.size, values: [100, 2000]}]")
                .result();
        RunResult batch = run(UNREPLICATED
                        + "duration: 2s, engine: Batch, records: {keys: {distribution: Zipf}}, sweep: [{field: producers.rate, values: [50, 5000]}, {field: consumers.perGroup, values: [1, 3]}]")
                .result();
        assertThat(Stream.concat(result.steps().stream(), batch.steps().stream()))
                .hasSize(10)
                .allSatisfy(step -> assertThat(step.bottleneck().kind())
                        .as(step.bottleneck().message())
                        .isEqualTo(BottleneckKind.None));
    }

    @EachEngine
    void aQuota(EngineKind engine) throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()))) {
            admin.alterClientQuotas(List.of(new ClientQuotaAlteration(
                            new ClientQuotaEntity(Map.of(ClientQuotaEntity.CLIENT_ID, "limited" + engine)),
                            List.of(new ClientQuotaAlteration.Op("producer_byte_rate", 100_000.0)))))
                    .all()
                    .get();
        }
        assertNamed(
                BottleneckKind.Quota,
                run(WRITES + "engine: " + engine + ", producers: {rate: 2000, config: {client.id: limited" + engine
                        + "}}"));
    }

    @Test
    void slowConsumersInTheFirstFailingStepOfASearch() {
        assertThat(assertNamed(
                                BottleneckKind.Consumers,
                                run(
                                        UNREPLICATED
                                                + "duration: 3s, consumers: {processingTime: 5ms}, search: {minRate: 150, maxRate: 280, precisionPercent: 50}"))
                        .message())
                .contains("consumers.perGroup");
    }

    @EachEngine
    void aHotKey(EngineKind engine) {
        RunResult result = run(UNREPLICATED + "engine: " + engine
                        + ", duration: 3s, records: {keys: {distribution: Uniform, count: 1}}, producers: {rate: 400}, consumers: {perGroup: 3, processingTime: 5ms}")
                .result();
        assertThat(result.status().bottleneck().kind())
                .as(result.status().bottleneck().message())
                .isEqualTo(BottleneckKind.HotPartition);
        // Of 1,200 records, one consumer gets through at most 600.
        assertThat(result.steps().get(0).partitions())
                .filteredOn(partition -> partition.produced() > 0)
                .singleElement()
                .satisfies(hot -> assertThat(hot.lagRecords()).isBetween(550L, 750L));
    }

    @Test
    void aSmallBuffer() {
        assertNamed(
                BottleneckKind.ProducerBuffer,
                run(WRITES + "producers: {rate: 50000, config: {buffer.memory: 16384}}"));
    }

    @Test
    void aStarvedWorker() {
        assertNamed(
                BottleneckKind.Generator,
                run(WRITES
                                + "engine: Batch, records: {size: 10KiB, payload: Text}, producers: {rate: 100000, config: {compression.type: zstd, compression.zstd.level: 19}}")
                        .launchedBy(new WorkerProcesses(List.of("taskset", "-c", "0"), TestKafka.QUICK_JVM)));
    }

    @Test
    void aBrokerHeldToASliverOfCpu() throws IOException {
        try (CpuLimit limit = new CpuLimit(kafka.brokers().get(2).process().pid())) {
            TestRun run = run(WRITES.replace("4s", "8s") + "engine: Batch, producers: {rate: 40000}");
            assertThat(assertNamed(BottleneckKind.BrokerCpu, run.beforeStart(now -> limit.set(0.08)))
                            .broker())
                    .isEqualTo(2);
        }
    }

    @EachEngine
    void oneSlowBrokerOfThree(EngineKind engine) {
        String slow = proxy.connectionWith((request, broker) -> {
            Thread.sleep(request.apiKey() == ApiKeys.PRODUCE ? 200 : 0);
            return broker.answer();
        });
        assertThat(assertNamed(
                                BottleneckKind.SlowBroker,
                                new TestRun(slow + TestRun.monitoring(kafka) + WRITES + "engine: " + engine
                                        + ", producers: {rate: 300}, thresholds: ['ackLatency.p99Ms < 150']"))
                        .broker())
                .isEqualTo(1);
    }

    @Test
    void aSlowFollower() {
        assertNamed(
                BottleneckKind.Replication,
                run(
                        "topic: {partitions: 6, replicationFactor: 3}, consumers: {groups: 0}, duration: 4s, producers: {rate: 200}, thresholds: ['ackLatency.p99Ms < 150']"));
    }

    /** The broker must compress what it is sent, and broker 0 has one thread to do it on. */
    @Test
    void oneHandlerThread() throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()))) {
            admin.createTopics(List.of(new NewTopic("on-broker-0", Map.of(0, List.of(0), 1, List.of(0), 2, List.of(0)))
                            .configs(Map.of("compression.type", "gzip", "compression.gzip.level", "9"))))
                    .all()
                    .get();
            await().ignoreExceptions()
                    .until(() -> admin.listOffsets(Map.of(new TopicPartition("on-broker-0", 2), OffsetSpec.latest()))
                                    .all()
                                    .get()
                                    .size()
                            == 1);
        }
        assertThat(assertNamed(
                                BottleneckKind.RequestHandlers,
                                run(
                                        "topic: {existing: [on-broker-0]}, consumers: {groups: 0}, duration: 4s, drainTimeout: 5s, engine: Batch, records: {payload: Text}, producers: {rate: Unlimited, config: {batch.size: 500000}}"))
                        .broker())
                .isZero();
    }

    @Test
    void withoutEvidenceItIsUnknownAndSaysWhatToTurnOn() {
        TestRun run = new TestRun(
                "kafka: {bootstrapServers: '" + kafka.bootstrapServers()
                        + "'}, topic: {partitions: 6, replicationFactor: 3}, consumers: {groups: 0}, duration: 2s, producers: {rate: 200}, thresholds: ['ackLatency.p99Ms < 150']");
        assertThat(assertNamed(BottleneckKind.Unknown, run).message()).contains("spec.monitoring");
    }
}
