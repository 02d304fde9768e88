package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.KafkaProxy;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.cli.support.WorkerProcesses;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.Errors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests that a problem which only a worker can detect ends the run as an Error before its window opens. */
class UnsuitableInputIT {
    private final TestKafka kafka = TestKafka.get();

    private static void assertRefused(TestRun run, String reason, String... words) {
        RunResult result = run.result();
        TestRun.assertEnded(result.status(), Phase.Error, reason);
        assertThat(result.status().message()).contains(words);
        assertThat(result.steps()).isEmpty();
    }

    @EachEngine
    void anExistingTopicThatWouldRefuseEveryRecordIsAnError(String engine) throws Exception {
        String compacted = kafka.newTopic(1, Map.of("cleanup.policy", "compact"));
        assertRefused(
                new TestRun("engine: %s, topic: {existing: [%s]}".formatted(engine, compacted)),
                "TopicUnsuitable",
                "spec.records.keys",
                compacted);
        assertRefused(
                new TestRun(
                        "engine: %s, topic: {existing: [%s]}, records: {keys: {distribution: Zipf}}, thresholds: ['delivery.lost <= 0']"
                                .formatted(engine, compacted)),
                "InvalidSpec",
                "could never hold");

        String small = kafka.newTopic(1, Map.of("max.message.bytes", "1000"));
        String sized =
                "engine: %s, topic: {existing: [%s]}, producers: {rate: 5, config: {batch.size: 0}}, records: {size: %d}";
        assertRefused(
                new TestRun(sized.formatted(engine, small, 931)),
                "TopicUnsuitable",
                "needs 1,001 bytes",
                "max.message.bytes");
        assertThat(new TestRun(sized.formatted(engine, small, 930))
                        .passed()
                        .consume()
                        .records())
                .as("the largest that fits")
                .isEqualTo(5);
    }

    @Test
    void aSpecThatConflictsWithTheClientFileIsAnError() {
        Function<String, TestRun> run = spec -> new TestRun("kafka: {configSecret: {name: s}}, " + spec)
                .secret(
                        "s",
                        Map.of(
                                "client.properties",
                                "acks=0\nmax.request.size=2000\ngroup.id=mine\nbootstrap.servers=" + kafka.address()));
        assertRefused(
                run.apply("records: {size: 1915}"), "InvalidSpec", "needs 2,001 bytes", "max.request.size is 2,000");
        assertRefused(run.apply("thresholds: ['ackLatency.p99Ms < 50']"), "InvalidSpec", "with acks=0");
        BenchmarkStatus largest =
                run.apply("records: {size: 1914}, producers: {rate: 5}").status();
        assertThat(largest.results().consume().records()).isEqualTo(5);
        assertThat(TestRun.warning(largest, "SettingIgnored")).contains("group.id");
    }

    @Test
    void anEmptyRecordFileIsAnError() {
        assertRefused(
                new TestRun("records: {file: {configMap: samples, key: data}}")
                        .configMap("samples", Map.of("data", "\n")),
                "RecordFileUnusable",
                "holds no records");
    }

    @EachEngine
    void aBacklogThatKafkaRefusesIsAnError(String engine) {
        TestRun run = new TestRun(kafka.proxy.connectionWith(
                        KafkaProxy.refusing(ApiKeys.PRODUCE, write -> true, Errors.INVALID_TIMESTAMP))
                + "backlog: {records: 10}, engine: " + engine);
        assertRefused(run, "BacklogFailed", "InvalidTimestamp");
    }

    @Test
    void aSlowBrokerCausesAStartTimeout() {
        String connection = kafka.proxy.connectionWith((request, broker) -> {
            Thread.sleep(request.apiKey() == ApiKeys.INIT_PRODUCER_ID ? 15_000 : 0);
            return broker.answer();
        });
        assertRefused(
                new TestRun(connection + "engine: Batch, workers: {startTimeout: 5s}"),
                "StartTimeout",
                "workers.startTimeout, 5s");
    }

    @Test
    void aHostNameWhoseFirstAddressIsDeadStillConnects(@TempDir Path folder) throws Exception {
        // The worker's JVM resolves host names from this file, and queries no DNS server.
        Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.2 kafka.test\n127.0.0.1 kafka.test\n");
        Results results = new TestRun("kafka: {bootstrapServers: '%s'}, producers: {rate: 5}"
                        .formatted(kafka.address().replace("127.0.0.1", "kafka.test")))
                .launchedBy(new WorkerProcesses(List.of(), List.of("-Djdk.net.hosts.file=" + hosts)))
                .passed();
        assertThat(results.consume().records()).isEqualTo(5);
    }
}
