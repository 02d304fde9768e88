package io.kafkabench.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.server.mock.EnableKubernetesMockClient;
import io.fabric8.kubernetes.client.utils.Serialization;
import io.javaoperatorsdk.operator.Operator;
import io.javaoperatorsdk.operator.processing.Controller;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.metrics.BenchmarkMetrics;
import io.kafkabench.operator.reconcile.BenchmarkReconciler;
import io.kafkabench.operator.reconcile.ReconcileLoop;
import io.kafkabench.operator.sim.SimulatedCluster;
import java.io.File;
import java.time.Clock;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tests the operator with its SDK and informers against the mock API server. */
@EnableKubernetesMockClient(crud = true, https = false)
class OperatorTest {
    KubernetesClient client;

    private final BenchmarkMetrics metrics = new BenchmarkMetrics();

    @BeforeEach
    void installTheCrd() {
        client.apiextensions()
                .v1()
                .customResourceDefinitions()
                .load(new File("../crds/kafkabenchmarks.yaml"))
                .create();
    }

    private Operator start(Set<String> watched) {
        Operator operator = OperatorMain.operator(
                client,
                new BenchmarkReconciler(
                        new ReconcileLoop(SimulatedCluster.POLICY, Clock.systemUTC()), watched, metrics),
                watched,
                null);
        operator.start();
        return operator;
    }

    private void apply(String namespace, String name, String spec) {
        client.resource(Serialization.unmarshal(
                        "apiVersion: kafkabench.io/v1alpha1\nkind: KafkaBenchmark\nmetadata: {name: " + name
                                + ", namespace: " + namespace + "}\nspec: " + spec,
                        StoredBenchmark.class))
                .create();
    }

    private String status(String namespace, String name, String field) {
        JsonNode status = client.resources(StoredBenchmark.class)
                .inNamespace(namespace)
                .withName(name)
                .get()
                .getStatus();
        return status == null ? "" : status.path(field).asText();
    }

    private String message(String name) {
        return status("test", name, "message");
    }

    @Test
    void everyWatchedNamespaceIsServedFromTheStartAndAllShareOneQueue() {
        Set<String> watched = Set.of("a", "b", "c");
        watched.forEach(
                namespace -> apply(namespace, "early", "{kafka: {bootstrapServers: 'kafka.example.com:9092'}}"));
        Operator operator = start(watched);
        try {
            await().atMost(Duration.ofSeconds(30))
                    .untilAsserted(() -> assertThat(watched)
                            .map(namespace -> status(namespace, "early", "phase"))
                            .containsExactlyInAnyOrder("Starting", "Queued", "Queued"));
            assertThat(operator.getRegisteredControllers())
                    .flatMap(controller -> ((Controller<?>) controller)
                            .getEventSourceManager()
                            .getControllerEventSource()
                            .keys()
                            .map(id -> id.getNamespace().orElseThrow())
                            .toList())
                    .as("the caches hold each benchmark once")
                    .containsExactlyInAnyOrderElementsOf(watched);
        } finally {
            operator.stop();
        }
    }

    @Test
    void aResourceThatCannotBeParsedStopsNeitherTheOperatorNorItsNeighbour() {
        apply("test", "before", "{kafka: [1, 2], workers: {count: many}}");
        Operator operator = start(Set.of());
        try {
            apply("test", "after", "just text");
            apply("test", "good", "{kafka: {bootstrapServers: 'kafka:9092'}, workers: {count: 2}}");

            await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
                assertThat(message("before"))
                        .contains(
                                "spec.kafka: must be a set of fields",
                                "spec.workers.count: \"many\" must be a whole number");
                assertThat(message("after")).isEqualTo("spec.kafka: is required");
                assertThat(message("good")).endsWith("0 of 2 are ready");
                assertThat(metrics.scrape()).contains("benchmark=\"after\"");
            });
            assertThat(client.batch().v1().jobs().inNamespace("test").list().getItems())
                    .hasSize(2);

            client.resources(StoredBenchmark.class)
                    .inNamespace("test")
                    .withName("after")
                    .delete();
            await().atMost(Duration.ofMinutes(1)).until(() -> !metrics.scrape().contains("benchmark=\"after\""));
        } finally {
            operator.stop();
        }
    }
}
