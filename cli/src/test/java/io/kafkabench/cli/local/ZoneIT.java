package io.kafkabench.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Shows follower fetching on three brokers in three racks, by the brokers' own count of the bytes that they served. */
class ZoneIT {
    private static final String RACK = "consumers: {groups: 1, perGroup: 2, config: {client.rack: '{zone}'}}";

    @Test
    void consumersReadFromTheBrokerInTheirWorkersZone() throws Exception {
        try (EmbeddedKafka kafka = EmbeddedKafka.start(
                new EmbeddedKafka.Options(
                                "127.0.0.1",
                                0,
                                3,
                                settings -> {
                                    settings.put("broker.rack", "zone-" + settings.get("node.id"));
                                    settings.put(
                                            "replica.selector.class",
                                            "org.apache.kafka.common.replica.RackAwareReplicaSelector");
                                },
                                TestKafka.QUICK_JVM)
                        .withMetrics(),
                () -> false)) {
            StepResult step = new TestRun("kafka: {bootstrapServers: '" + kafka.bootstrapServers()
                            + "'}, topic: {partitions: 6}, records: {size: 1000}, producers: {rate: 300}, duration: 4s, workers: {count: 2}, "
                            + RACK)
                    .zones("zone-2", "zone-1")
                    .step();

            assertThat(step.workers()).extracting(StepResult.WorkerResult::zone).containsExactly("zone-2", "zone-1");
            // Each broker leads a third of the partitions, so without follower fetching each would serve 400,000 bytes.
            assertThat(bytesOut(kafka, 0)).isLessThan(40_000);
            assertThat(List.of(bytesOut(kafka, 1), bytesOut(kafka, 2))).allMatch(bytes -> bytes > 500_000);
        }
    }

    private static double bytesOut(EmbeddedKafka kafka, int broker) throws IOException {
        try (InputStream page =
                URI.create(kafka.metricsUrls().get(broker)).toURL().openStream()) {
            return new String(page.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith("kafka_server_brokertopicmetrics_bytesoutpersec_total "))
                    .mapToDouble(line -> Double.parseDouble(line.split(" ", -1)[1]))
                    .findFirst()
                    .orElseThrow();
        }
    }

    @Test
    void aWorkerWithNoZoneSaysSo() {
        BenchmarkStatus status = new TestRun(RACK).status();
        TestRun.assertEnded(status, Phase.Error, "InvalidClientConfig");
        assertThat(status.message()).contains("topology.kubernetes.io/zone");
    }

    @Test
    void theBatchEngineRefusesARackByName() {
        assertThatThrownBy(() -> new TestRun("engine: Batch, " + RACK).status())
                .hasMessageContainingAll("client.rack", "engine: Client");
    }
}
