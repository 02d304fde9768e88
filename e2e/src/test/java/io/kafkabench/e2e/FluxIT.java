package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests benchmarks as gates in real Flux. */
@NeedsTestbed
class FluxIT {
    private final TestCluster cluster = TestCluster.get();
    private final TestNamespace namespace = new TestNamespace("flux-gates");

    private String ready(String kustomization, String field) {
        return Shell.run(
                "kubectl -n flux-system get kustomization " + kustomization + " -o",
                "jsonpath={.status.conditions[?(@.type=='Ready')]." + field + "}");
    }

    @Test
    void theQuickstartIsGreenAndALoadThatWasNotCarriedIsRed(@TempDir Path repository) throws Exception {
        cluster.admin
                .alterClientQuotas(List.of(new ClientQuotaAlteration(
                        new ClientQuotaEntity(Map.of(ClientQuotaEntity.CLIENT_ID, "limited")),
                        List.of(new ClientQuotaAlteration.Op("producer_byte_rate", 100_000.0)))))
                .all()
                .get();
        namespace.benchmark = "not-carried";
        Map<String, String> gates = Map.of(
                "quickstart",
                Files.readString(Shell.ROOT.resolve("examples/quickstart.yaml"))
                                .replace("kafkabench-demo.kafkabench:9092", cluster.kafka.bootstrapServers())
                        + "  concurrency: Allow\n",
                "not-carried",
                namespace.resource(
                        "producers: {rate: 400, config: {client.id: limited}}, duration: 8s, drainTimeout: 3m"));
        for (var gate : gates.entrySet()) {
            Files.writeString(
                    Files.createDirectory(repository.resolve(gate.getKey())).resolve("gate.yaml"), gate.getValue());
        }
        Shell.run(System.getenv("TESTBED") + " flux");
        Shell.run(System.getenv("TESTBED") + " publish " + repository);
        gates.keySet()
                .forEach(name -> Shell.call(
                                "{apiVersion: kustomize.toolkit.fluxcd.io/v1, kind: Kustomization, metadata: {name: %1$s, namespace: flux-system}, spec: {sourceRef: {kind: GitRepository, name: flux-system}, path: ./%1$s, targetNamespace: flux-gates, interval: 10m, prune: true, wait: true, timeout: 5m}}"
                                        .formatted(name),
                                List.of("kubectl", "apply", "-f", "-"))
                        .ok());
        await().atMost(Duration.ofMinutes(4))
                .pollInterval(Duration.ofSeconds(2))
                .until(() -> ready("quickstart", "status").equals("True")
                        && ready("not-carried", "status").equals("False"));
        assertThat(ready("not-carried", "reason")).isEqualTo("HealthCheckFailed");
        assertThat(namespace.status().message()).startsWith("Missed produce.rateRatio >= 99%");
    }
}
