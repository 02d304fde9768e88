package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.client.utils.Serialization;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Phase;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.sim.SimulatedCluster;
import java.time.Duration;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests that one tenant can neither hold up nor crash the runs of another. */
class TenantsTest {
    private final SimulatedCluster simulation = new SimulatedCluster();

    @Test
    void aRunThatNeverReachesKafkaHoldsAnotherNamespaceForAMinuteAtMost() {
        simulation.kafka.cutOff.add("squatter");
        for (int i = 0; i < 5; i++) {
            simulation.apply("squatter", "b" + i, "workers: {startTimeout: 24h}");
        }
        simulation.ticks(5);
        simulation.apply("b", "");
        assertThat(simulation.until(() -> simulation.kafka.records > 0))
                .isBetween(Duration.ofSeconds(60), Duration.ofSeconds(75));
        assertThat(simulation.finish("b").phase()).isEqualTo(Phase.Passed);
    }

    @Test
    void aRunThatReachesKafkaLateGivesWayBeforeAnyLoadAndRunsAfterwards() {
        simulation.kafka.cutOff.add("late");
        simulation.apply("late", "b", "");
        simulation.ticks(5);
        simulation.apply("b", "duration: 1m");
        simulation.until(() -> simulation.kafka.records > 0);
        simulation.kafka.cutOff.clear();
        simulation.until(() -> simulation.status("late", "b").phase() == Phase.Passed);
        assertThat(simulation.status("late", "b").history())
                .extracting(HistoryEntry::reason)
                .containsExactly("ThresholdsMet", "WaitingForTurn");
        assertThat(simulation.status("b").phase()).isEqualTo(Phase.Passed);
        assertThat(simulation.kafka.runsOverlapped()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"true, false", "false, true"})
    void anEqualConcurrencyKeyQueuesTwoNamespacesOnlyOnTheSameCluster(boolean sameCluster, boolean overlap) {
        simulation.kafka.clusterId = namespace -> sameCluster ? "one" : namespace;
        simulation.apply("other", "b", "concurrencyKey: prod, duration: 5m");
        simulation.ticks(10);
        simulation.apply("b", "concurrencyKey: prod");
        simulation.until(() -> simulation.status("b").phase() == Phase.Passed);
        assertThat(simulation.kafka.runsOverlapped()).isEqualTo(overlap);
    }

    @ParameterizedTest
    @CsvSource({"1300000, 1", "1, 200000"})
    void aHugeSpecIsNeverLoadedAndIsAnError(int characters, int items) {
        String rerun =
                Collections.nCopies(items, "\"" + "x".repeat(characters) + "\"").toString();
        StoredBenchmark stored = Serialization.unmarshal(
                "{\"metadata\": {\"name\": \"b\", \"namespace\": \"default\", \"generation\": 1}, \"spec\": {\"rerun\": "
                        + rerun + "}}",
                StoredBenchmark.class);
        assertThat(stored.getSpec().toString()).hasSizeLessThan(100);
        simulation.put(stored);
        simulation.tick();
        assertThat(simulation.finish("b").message()).startsWith("spec: is too large");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
default | env: [{name: AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE, value: /token}] | can make the AWS library send
default | env: [{name: HOME, value: /etc/kafkabench/configmaps/own}] | can make the AWS library send
default | labels: {strimzi.io/name: kafka-kafka} | guards the brokers' internal ports
kafkabench | serviceAccountName: operator | is the operator's own
""")
    void workerSettingsThatWouldGiveARightAreRefused(String namespace, String workers, String why) {
        simulation.apply(namespace, "b", "workers: {" + workers + "}");
        simulation.ticks(3);
        assertThat(simulation.status(namespace, "b").message()).contains(why);
        assertThat(simulation.workers).isEmpty();
    }
}
