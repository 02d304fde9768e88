package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.units.Decimals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests a benchmark as the check that a Helm release or a CI job must pass. */
class GitOpsIT {
    private final TestCluster cluster = TestCluster.get();

    @Test
    void aChartThatHoldsAFailingBenchmarkFailsToInstall() throws IOException {
        TestNamespace namespace = new TestNamespace("gate");
        Path chart = Files.createDirectories(cluster.folder.path().resolve("gate/templates"))
                .getParent();
        Files.writeString(chart.resolve("Chart.yaml"), "{apiVersion: v2, name: gate, version: 1.0.0}");
        Files.writeString(
                chart.resolve("templates/b.yaml"), namespace.resource("thresholds: ['ackLatency.p99Ms < 0.001']"));

        Shell install = Shell.call("helm install gate -n gate --wait --timeout 3m " + chart);

        assertThat(install.code()).isNotZero();
        assertThat(install.output())
                .contains("Missed ackLatency.p99Ms < 0.001 (measured "
                        + Decimals.exact(
                                namespace.status().results().ackLatency().p99Ms()) + ")");
        assertThat(Shell.call(cluster.bin() + "/kafkabench watch b -n gate").code())
                .isEqualTo(1);
    }

    /** The second build starts while the first is running, and the context's namespace is not the benchmark's. */
    @Test
    void theCiJobNeedsOnlyTheEditorRoleAndNeverTakesAnotherBuildsVerdict(@TempDir Path work) throws Exception {
        TestNamespace namespace = new TestNamespace("builds");
        namespace.kubectl("create rolebinding editor --clusterrole=kafkabench-editor --serviceaccount=builds:default");
        Path kubeconfig = namespace.kubeconfigOf("default");
        Shell.run("kubectl config use-context own --kubeconfig " + kubeconfig);
        String asEditor = "env -C " + work + " KUBECONFIG=" + kubeconfig + " PATH=" + cluster.bin() + ":"
                + System.getenv("PATH") + " ";
        Map<String, String> builds = Map.of("first", "duration: 1h", "second", "producers: {rate: 100}");
        for (var build : builds.entrySet()) {
            Files.writeString(
                    work.resolve(build.getKey()),
                    namespace.resource(build.getValue()).replace("metadata:\n", "metadata:\n  namespace: builds\n"));
        }
        String job = asEditor + Shell.ROOT.resolve("examples/gitops/ci-job.sh");

        CompletableFuture<Shell> first = CompletableFuture.supplyAsync(() -> Shell.call(job + " first 1"));
        await().atMost(Duration.ofMinutes(1))
                .until(() -> namespace.call("get kbench b").code() == 0);
        namespace.measuring();
        assertThat(Shell.run(job + " second 2")).contains("b: Passed");

        assertThat(first.get().code()).isEqualTo(3);
        assertThat(first.get().output()).contains("The spec of b changed before it had an outcome");
        assertThat(work.resolve("kafkabench.xml")).content().contains("failures=\"0\" errors=\"0\"");
        assertThat(namespace.status().history())
                .extracting(HistoryEntry::reason)
                .containsExactly("ThresholdsMet", "SpecChanged");
        assertThat(Shell.run(asEditor + "kafkabench compare b@1 b -n builds"))
                .containsPattern("producers.rate +200 +100");
    }
}
