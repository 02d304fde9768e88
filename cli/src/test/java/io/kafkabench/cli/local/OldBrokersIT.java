package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.support.KafkaRelease;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests both engines against older Kafka releases that use ZooKeeper. Maven downloads the releases. */
@Tag("full")
class OldBrokersIT {

    private final List<Process> servers = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        servers.forEach(server -> server.destroyForcibly().onExit().join());
    }

    @ParameterizedTest
    @CsvSource({"kafka_2.12, 2.4.1", "kafka_2.13, 2.8.2", "kafka_2.13, 3.9.1"})
    void aShortBenchmarkPassesAndLeavesNothing(String artifact, String version) throws Exception {
        String classpath = KafkaRelease.classpath(folder, artifact, version);
        String zookeeper = "127.0.0.1:" + TestKafka.freePort();
        String broker = "127.0.0.1:" + TestKafka.freePort();
        start(
                classpath,
                "org.apache.zookeeper.server.ZooKeeperServerMain",
                "clientPortAddress=127.0.0.1",
                "clientPort=" + zookeeper.replaceFirst(".*:", ""),
                "dataDir=" + folder.resolve("zookeeper"),
                "admin.enableServer=false");
        start(
                classpath,
                "kafka.Kafka",
                "listeners=PLAINTEXT://" + broker,
                "zookeeper.connect=" + zookeeper,
                "zookeeper.connection.timeout.ms=120000",
                "zookeeper.session.timeout.ms=40000",
                "log.dirs=" + folder.resolve("kafka"),
                "offsets.topic.replication.factor=1",
                "offsets.topic.num.partitions=1",
                "group.initial.rebalance.delay.ms=0");
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker))) {
            await().atMost(Duration.ofMinutes(2))
                    .ignoreExceptions()
                    .until(() -> !admin.describeCluster().nodes().get().isEmpty());
            RunResult run = new TestRun(
                            "kafka: {bootstrapServers: '%s'}, engine: Batch, duration: 2s, producers: {config: {compression.type: lz4}}, sweep: [{field: engine, values: [Client, Batch]}]"
                                    .formatted(broker))
                    .result();
            TestRun.assertEnded(run.status(), Phase.Passed, "ThresholdsMet");
            assertThat(run.steps())
                    .extracting(step -> step.results().consume().records())
                    .containsExactly(2000L, 2000L);
            assertThat(TestRun.warningReasons(run.status())).doesNotContain("CleanUpIncomplete");
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> admin.listTopics().names().get().isEmpty());
        }
    }

    private void start(String classpath, String main, String... settings) throws IOException {
        Path file = Files.write(folder.resolve(main + ".properties"), List.of(settings));
        List<String> command = Stream.of(
                        List.of(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "-Xmx512m",
                                "-cp",
                                classpath),
                        TestKafka.QUICK_JVM,
                        List.of(main, file.toString()))
                .flatMap(List::stream)
                .toList();
        servers.add(new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(main + ".log").toFile())
                .start());
    }
}
