package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.client.utils.Serialization;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.operator.sim.SimulatedCluster;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Protocol;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StrimziTest {
    private static final String READY = "observedGeneration: 2, conditions: [{type: Ready, status: 'True'}]";
    private static final String LISTENERS =
            "spec: {kafka: {listeners: [{name: outside, type: route, tls: true}, {name: plain, type: internal}, {name: mtls, tls: true, authentication: {type: tls}},"
                    + " {name: scram, authentication: {type: scram-sha-512}}, {name: oauth, authentication: {type: custom}}, {name: own, tls: true, configuration: {brokerCertChainAndKey: {}}}]}}";
    private static final String ADDRESSES =
            "listeners: [{name: plain, bootstrapServers: 'k:1'}, {name: mtls, bootstrapServers: 'k:2'}, {name: scram, bootstrapServers: 'k:3'},"
                    + " {name: own, bootstrapServers: 'k:4', certificates: ['-----BEGIN CERTIFICATE-----leaf-----BEGIN CERTIFICATE-----issuer']}]";

    private final SimulatedCluster simulation = new SimulatedCluster();

    private void put(String plural, String name, String yaml) {
        simulation.brokers.put(
                plural + "/" + name,
                Serialization.unmarshal(
                        "---\n{metadata: {name: " + name + ", generation: 2}, " + yaml + "}", ObjectNode.class));
    }

    @BeforeEach
    void aReadyCluster() {
        put("kafkas", "c", LISTENERS + ", status: {" + READY + ", " + ADDRESSES + "}");
        put(
                "kafkausers",
                "ann",
                "spec: {authentication: {type: scram-sha-512}}, status: {" + READY
                        + ", username: ann, secret: prefixed-ann}");
    }

    private Connection connection(String strimzi) {
        simulation.apply("b", "kafka: {strimzi: {cluster: c" + strimzi + "}}");
        simulation.until(() -> !simulation.workers.isEmpty());
        return simulation.all(ConfigMap.class).stream()
                .flatMap(map -> Stream.ofNullable(map.getData().get(ConfigMapKeys.CONTROL)))
                .map(text -> Protocol.read(text, Control.class))
                .findFirst()
                .orElseThrow()
                .target()
                .connection();
    }

    @Test
    void withNoListenerNamedTheInternalOneWithoutAuthenticationIsUsed() {
        assertThat(connection("").bootstrapServers()).isEqualTo("k:1");
    }

    @Test
    void aUserChoosesItsListenerAndItsSecretComesFromItsStatus() {
        var connection = connection(", user: ann");
        assertThat(connection.bootstrapServers()).isEqualTo("k:3");
        assertThat(connection.secretNames()).containsExactly("prefixed-ann");
    }

    @Test
    void aListenersOwnCertificateComesFromTheStatusAndNotFromItsSecret() {
        var connection = connection(", listener: own");
        assertThat(connection.config())
                .containsEntry("ssl.truststore.certificates", "-----BEGIN CERTIFICATE-----issuer");
        assertThat(connection.secretNames()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "listener: tsl | is not a listener of Kafka c; its listeners are outside (authentication: none), plain",
                "listener: mtls, user: ann | has authentication of type scram-sha-512, and listener mtls needs a KafkaUser of type tls",
                "listener: scram | is required, and listener scram needs a KafkaUser",
                "listener: plain, user: ann | has no authentication",
                "listener: oauth | use kafka.bootstrapServers and kafka.sasl"
            })
    void aListenerOrUserThatCannotWorkIsNamedAtOnce(String fields, String message) {
        simulation.apply("b", "kafka: {strimzi: {cluster: c, " + fields + "}}");
        BenchmarkStatus status = simulation.finish("b");
        assertThat(status.reason()).isEqualTo("InvalidSpec");
        assertThat(status.message()).contains(message);
        assertThat(simulation.workers).isEmpty();
    }

    @Test
    void aClusterThatIsStillChangingIsWaitedFor() {
        put("kafkas", "c", LISTENERS + ", status: {" + READY.replace("2", "1") + ", " + ADDRESSES + "}");
        simulation.apply("b", "kafka: {strimzi: {cluster: c}}");
        simulation.ticks(20);
        assertThat(simulation.status("b").reason()).isEqualTo("ClusterChanging");
        assertThat(simulation.workers).isEmpty();
        aReadyCluster();
        assertThat(simulation.finish("b").phase()).isEqualTo(Phase.Passed);
    }

    @Test
    void aClusterThatNeverBecomesReadyIsAnErrorWithStrimzisMessage() {
        put(
                "kafkas",
                "c",
                LISTENERS
                        + ", status: {observedGeneration: 2, conditions: [{type: NotReady, status: 'True', message: no storage}]}");
        simulation.apply("b", "kafka: {strimzi: {cluster: c}, settleTimeout: 1m}");
        BenchmarkStatus status = simulation.finish("b");
        assertThat(status.phase() + " " + status.reason()).isEqualTo("Error StrimziNotReady");
        assertThat(status.message()).contains("Kafka c is not ready: no storage");
    }

    @Test
    void itQueuesWithBenchmarksThatNameTheBootstrapService() {
        simulation.apply("first", "duration: 1m, kafka: {bootstrapServers: 'c-kafka-bootstrap.default.svc:9092'}");
        simulation.tick();
        simulation.apply("b", "kafka: {strimzi: {cluster: c}}");
        simulation.ticks(25);
        assertThat(simulation.status("b").phase()).isEqualTo(Phase.Queued);
    }
}
