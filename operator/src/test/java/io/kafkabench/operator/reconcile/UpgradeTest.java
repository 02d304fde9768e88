package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.client.utils.Serialization;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Reason;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.sim.SimulatedCluster;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Replaces the operator under a run whose documents are of an earlier version of the worker protocol. */
class UpgradeTest {
    private final SimulatedCluster simulation = new SimulatedCluster();

    private void upgrade() {
        simulation.workers.forEach(worker -> worker.ofAnotherRelease = true);
        StoredBenchmark stored =
                simulation.get(StoredBenchmark.class, "default", "b").orElseThrow();
        ((ObjectNode) stored.getStatus().get("run")).remove("protocol");
        simulation.put(stored);
        for (ConfigMap map : simulation.all(ConfigMap.class)) {
            ConfigMap old = map.edit().build();
            old.getData()
                    .replaceAll(
                            (key, text) -> key.endsWith(".json") ? earlier((ObjectNode) Documents.parse(text)) : text);
            simulation.put(old);
        }
    }

    /** Gives the spec a value that this release refuses, and an earlier one might have run. */
    private static String earlier(ObjectNode document) {
        document.withObjectProperty("spec").put("drainTimeout", "0s");
        return document.retain("spec").put("format", 1).toString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"{bootstrapServers: 'k:1'}", "{strimzi: {cluster: c}}"})
    void aRunOfAnotherProtocolEndsInErrorIsCleanedUpAndDoesNotRunAgain(String kafka) {
        simulation.brokers.put(
                "kafkas/c",
                Serialization.unmarshal(
                        "---\n{metadata: {name: c}, spec: {kafka: {listeners: [{name: plain, type: internal}]}}, status: {conditions: [{type: Ready, status: 'True'}], listeners: [{name: plain, bootstrapServers: 'k:1'}]}}",
                        ObjectNode.class));
        simulation.apply("b", "kafka: " + kafka + ", workers: {count: 2}, duration: 5m");
        simulation.until(() -> simulation.kafka.records > 0);
        long sent = simulation.kafka.records;

        upgrade();
        BenchmarkStatus status = simulation.finish("b");
        simulation.ticks(30);

        assertThat(status.phase() + " " + status.reason()).isEqualTo("Error OperatorUpgraded");
        assertThat(simulation.status("b")).isEqualTo(status);
        assertThat(Stream.ofNullable(status.warnings()).flatMap(List::stream))
                .as("this Kafka has no pods")
                .allMatch(warning -> warning.is(Reason.ClusterNotVisible));
        assertThat(simulation.kafka.records).isEqualTo(sent);
        assertThat(simulation.kafka.topics).isEmpty();
        assertThat(simulation.workers).as("two workers, and the clean-up Job").hasSize(3);
        assertThat(simulation
                        .workers
                        .get(2)
                        .job
                        .getSpec()
                        .getTemplate()
                        .getSpec()
                        .getContainers()
                        .get(0)
                        .getArgs()
                        .get(2))
                .contains("k:1");
    }

    @Test
    void aFinishedRunOfAnotherProtocolStaysAsItIs() {
        simulation.apply("b", "schedule: '@yearly'");
        BenchmarkStatus before = simulation.finish("b");

        upgrade();
        simulation.ticks(30);

        assertThat(simulation.status("b"))
                .usingRecursiveComparison()
                .ignoringFields("run.protocol")
                .isEqualTo(before);
        assertThat(simulation.workers).hasSize(1);
    }
}
