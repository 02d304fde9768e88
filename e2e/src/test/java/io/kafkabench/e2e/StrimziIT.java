package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.RunCause;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.cli.input.YamlDocument;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Tests {@code kafka.strimzi} with statuses that the test writes, and a real broker with a listener of each kind. */
class StrimziIT {
    /** {@code STRIMZI_FILES} may name a folder with Strimzi's own CRDs. Otherwise these stand-ins, which accept any field, are used. */
    private static final String CRD = """
     {apiVersion: apiextensions.k8s.io/v1, kind: CustomResourceDefinition, metadata: {name: %1$ss.%3$s.strimzi.io}, spec: {group: %3$s.strimzi.io, scope: Namespaced, names: {kind: %2$s, plural: %1$ss},
       versions: [{name: v1, served: true, storage: true, subresources: {status: {}}, schema: {openAPIV3Schema: {type: object, x-kubernetes-preserve-unknown-fields: true}}}]}}""";

    private final TestCluster cluster = TestCluster.get();
    private final TestNamespace namespace = new TestNamespace("strimzi");

    private void create(String kind, String name, String spec, String status) {
        namespace
                .tryApply("{apiVersion: kafka.strimzi.io/v1, kind: " + kind + ", metadata: {name: " + name
                        + ", labels: {strimzi.io/cluster: my}}, spec: " + spec + "}")
                .ok();
        namespace.kubectl(
                "patch " + kind + " " + name + " --subresource=status --type=merge -p",
                YamlDocument.value(
                                "status",
                                "{status: {observedGeneration: 1, conditions: [{type: Ready, status: 'True'}], "
                                        + status + "}}")
                        .toString());
    }

    private static void installCrds() {
        String folder = System.getenv("STRIMZI_FILES");
        if (folder != null) {
            Shell.run("kubectl apply --server-side -f " + folder + "/040-Crd-kafka.yaml -f " + folder
                    + "/044-Crd-kafkauser.yaml");
        } else {
            Shell.call(
                            CRD.formatted("kafka", "Kafka", "kafka") + "\n---\n"
                                    + CRD.formatted("kafkauser", "KafkaUser", "kafka"),
                            List.of("kubectl", "apply", "-f", "-"))
                    .ok();
        }
        Shell.call(
                        CRD.formatted("kafkanodepool", "KafkaNodePool", "kafka") + "\n---\n"
                                + CRD.formatted("strimzipodset", "StrimziPodSet", "core"),
                        List.of("kubectl", "apply", "-f", "-"))
                .ok();
        // kubectl wait fails at once on a CRD that has no conditions yet.
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(
                        () -> Shell.run(
                                "kubectl wait --for=condition=Established crd/kafkas.kafka.strimzi.io crd/kafkausers.kafka.strimzi.io crd/kafkanodepools.kafka.strimzi.io crd/strimzipodsets.core.strimzi.io"));
    }

    @Test
    void eachKindOfListenerIsFoundAndConnectedTo() throws Exception {
        assertThat(namespace
                        .apply("kafka: {strimzi: {cluster: my}}")
                        .until(status -> "StrimziNotReady".equals(status.reason()))
                        .message())
                .contains("no Strimzi Kafka named my");

        installCrds();
        namespace.kubectl("create secret generic my-cluster-ca-cert", "--from-literal=ca.crt=" + cluster.certificate);
        namespace.kubectl("create secret generic scram-login --from-literal=password=" + TestCluster.PASSWORD);
        namespace.kubectl(
                "create secret generic tls-user",
                "--from-literal=user.crt=" + cluster.certificate,
                "--from-literal=user.key=" + cluster.privateKey());
        create("KafkaUser", "bench", "{authentication: {type: scram-sha-512}}", "username: bench, secret: scram-login");
        create("KafkaUser", "tls-user", "{authentication: {type: tls}}", "username: CN=broker, secret: tls-user");
        create(
                "Kafka",
                "my",
                "{kafka: {listeners: [{name: plain, port: 9092, type: internal, tls: false}, {name: tls, port: 9093, type: internal, tls: true},"
                        + " {name: mutual, port: 9094, type: internal, tls: true, authentication: {type: tls}}, {name: scram, port: 9095, type: internal, tls: true, authentication: {type: scram-sha-512}}]}}",
                "listeners: [{name: plain, bootstrapServers: '%s'}, {name: tls, bootstrapServers: '%s'}, {name: mutual, bootstrapServers: '%s'}, {name: scram, bootstrapServers: '%s'}]"
                        .formatted(cluster.kafka.bootstrapServers(), cluster.tls, cluster.mutualTls, cluster.secured));
        assertThat(namespace.finished().phase()).isEqualTo(Phase.Passed);

        for (String fields : List.of("listener: tls", "listener: mutual, user: tls-user", "user: bench")) {
            BenchmarkStatus status = namespace
                    .apply("kafka: {strimzi: {cluster: my, " + fields
                            + "}}, consumers: {config: {client.rack: '{zone}'}}")
                    .finished();
            assertThat(status.phase()).as(status.message()).isEqualTo(Phase.Passed);
        }
        StepResult step = Documents.read(
                        Shell.run(cluster.bin() + "/kafkabench report b -n strimzi -o json"), RunResult.class)
                .steps()
                .get(0);
        String zone = Shell.run("kubectl get node " + step.workers().get(0).node()
                + " -o jsonpath={.metadata.labels.topology\\.kubernetes\\.io/zone}");
        assertThat(List.of(
                        step.workers().get(0).zone(),
                        step.environment().consumerSettings().get("client.rack")))
                .containsOnly(zone);
        assertThat(Shell.run(cluster.bin() + "/kafkabench report b -n strimzi --history")
                        .lines())
                .hasSize(5)
                .last()
                .asString()
                .contains("kafka.sasl.mechanism was unset");
        assertThat(namespace
                        .apply("kafka: {strimzi: {cluster: my, listener: mutual, user: bench}}")
                        .finished()
                        .message())
                .contains("needs a KafkaUser of type tls");
        aChangeToANodePoolIsMeasuredOnceItsPodsAreUpdated();
    }

    private void podSet(String revision, int generation, int currentPods) {
        namespace
                .tryApply(
                        "{apiVersion: core.strimzi.io/v1, kind: StrimziPodSet, metadata: {name: my-pool, labels: {strimzi.io/cluster: my, strimzi.io/name: my-kafka}}, spec: {pods: [{metadata: {name: my-pool-0, annotations: {strimzi.io/revision: "
                                + revision + "}}}]}}")
                .ok();
        namespace.kubectl(
                "patch strimzipodset my-pool --subresource=status --type=merge -p",
                "{\"status\": {\"observedGeneration\": %d, \"pods\": 1, \"currentPods\": %d}}"
                        .formatted(generation, currentPods));
    }

    /** The Kafka stays Ready throughout. Strimzi marks the pool as seen first, then changes the pod set, and rolls the pods last. */
    private void aChangeToANodePoolIsMeasuredOnceItsPodsAreUpdated() {
        create("KafkaNodePool", "pool", "{replicas: 1}", "replicas: 1");
        podSet("old", 1, 1);
        int first = namespace
                .apply("kafka: {strimzi: {cluster: my}}, rerunOn: [ClusterChange]")
                .cleanedUp()
                .run()
                .number();
        assertThat(namespace.status().phase()).isEqualTo(Phase.Passed);

        namespace.kubectl(
                "patch kafkanodepool pool --type=merge -p",
                "{\"spec\": {\"resources\": {\"limits\": {\"memory\": \"8Gi\"}}}}");
        assertThat(namespace.until(now -> now.phase() != Phase.Passed).message())
                .contains("KafkaNodePool pool has a change");
        namespace.kubectl(
                "patch kafkanodepool pool --subresource=status --type=merge -p",
                "{\"status\": {\"observedGeneration\": 2}}");
        namespace.until(now -> now.message().contains("unchanged for 20s"));
        podSet("new", 2, 0);
        assertThat(namespace
                        .until(now -> now.message().contains("yet to be updated"))
                        .run()
                        .stage())
                .isEqualTo(RunStage.Settling);
        podSet("new", 2, 1);
        BenchmarkStatus status = namespace.finished();
        assertThat(status.history().get(0))
                .extracting(HistoryEntry::phase, HistoryEntry::cause, HistoryEntry::number)
                .containsExactly(Phase.Passed, RunCause.ClusterChange, first + 1);
    }
}
