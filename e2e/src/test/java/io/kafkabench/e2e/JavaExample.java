package io.kafkabench.e2e;

import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.kafkabench.api.KafkaBenchmark;
import io.kafkabench.api.spec.BenchmarkSpecBuilder;
import io.kafkabench.api.spec.KafkaSpecBuilder;
import io.kafkabench.api.spec.ProducersSpecBuilder;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Creates a benchmark with the fabric8 client and reads its result. docs/java-api.md shows the body of {@link #run}. */
final class JavaExample {
    private JavaExample() {}

    static BenchmarkStatus run(String namespace, String bootstrapServers) {
        KafkaBenchmark benchmark = new KafkaBenchmark();
        benchmark.setMetadata(new ObjectMetaBuilder()
                .withName("from-java")
                .withNamespace(namespace)
                .build());
        benchmark.setSpec(BenchmarkSpecBuilder.builder()
                .kafka(KafkaSpecBuilder.builder()
                        .bootstrapServers(bootstrapServers)
                        .build())
                .producers(ProducersSpecBuilder.builder().rate("200").build())
                .warmup("0s")
                .duration("5s")
                .thresholds(List.of("delivery.lost == 0"))
                .build());

        try (KubernetesClient client = new KubernetesClientBuilder().build()) {
            Resource<KafkaBenchmark> resource = client.resource(benchmark);
            resource.create();
            BenchmarkStatus status = resource.waitUntilCondition(
                            now -> now.getStatus().phase() != null
                                    && now.getStatus().phase().isOutcome(),
                            5,
                            TimeUnit.MINUTES)
                    .getStatus();
            System.out.println(status.phase() + ": " + status.message());
            if (status.phase() == Phase.Passed) {
                System.out.println("p99: " + status.results().endToEndLatency().p99Ms() + " ms");
            }
            return status;
        }
    }
}
