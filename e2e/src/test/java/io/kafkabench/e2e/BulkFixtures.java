package io.kafkabench.e2e;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.GenericKubernetesResourceBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.kafkabench.api.KafkaBenchmark;
import java.util.stream.IntStream;

/** Fills a namespace with copies of a finished benchmark and its worker's ConfigMap, and with unrelated ConfigMaps. */
final class BulkFixtures {
    private BulkFixtures() {}

    static void copy(String namespace, String benchmark, int copies, int unrelated) {
        try (KubernetesClient client = new KubernetesClientBuilder().build()) {
            var benchmarks = client.genericKubernetesResources(KafkaBenchmark.API_VERSION, KafkaBenchmark.KIND)
                    .inNamespace(namespace);
            GenericKubernetesResource original = benchmarks.withName(benchmark).get();
            ConfigMap report = client.configMaps()
                    .inNamespace(namespace)
                    .withLabel("app.kubernetes.io/component", "worker")
                    .list()
                    .getItems()
                    .get(0);
            String filler = "x".repeat(24_000);
            IntStream.range(0, Math.max(copies, unrelated)).parallel().forEach(i -> {
                client.configMaps()
                        .inNamespace(namespace)
                        .resource(new ConfigMapBuilder()
                                .withNewMetadata()
                                .withName("unrelated-" + i)
                                .endMetadata()
                                .addToData("filler", filler)
                                .build())
                        .create();
                if (i < copies) {
                    String name = "copy-" + i;
                    GenericKubernetesResource created = benchmarks
                            .resource(new GenericKubernetesResourceBuilder(original)
                                    .withNewMetadata()
                                    .withName(name)
                                    .endMetadata()
                                    .build())
                            .create();
                    created.setAdditionalProperty("status", original.get("status"));
                    benchmarks.resource(created).updateStatus();
                    client.configMaps()
                            .inNamespace(namespace)
                            .resource(report.edit()
                                    .withNewMetadata()
                                    .withName(name)
                                    .withLabels(report.getMetadata().getLabels())
                                    .addToAnnotations("kafkabench.io/benchmark", name)
                                    .endMetadata()
                                    .build())
                            .create();
                }
            });
        }
    }
}
