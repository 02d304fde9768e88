package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.RunCause;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** Runs examples/gitops with real Flux, and commits changes to the demo Kafka alone. */
@Isolated
@NeedsTestbed
@Tag("full")
class GateIT {
    private final TestNamespace namespace = new TestNamespace("kafkabench");

    @TempDir
    Path repository;

    @BeforeAll
    static void installTheDemo() {
        TestCluster.get();
        TestCluster.install(" --set demoKafka.enabled=true");
        Shell.run(System.getenv("TESTBED") + " flux");
    }

    @AfterAll
    static void removeTheDemo() {
        Shell.call("kubectl delete --ignore-not-found -f examples/gitops/flux.yaml");
        TestCluster.install("");
    }

    private static String status(String kustomization, String path) {
        return Shell.run(
                "kubectl -n flux-system get kustomization " + kustomization + " -o", "jsonpath={.status." + path + "}");
    }

    private String commit(String brokers) throws IOException {
        Files.writeString(repository.resolve("kafka/brokers.yaml"), brokers);
        return Shell.run(System.getenv("TESTBED") + " publish " + repository)
                .strip()
                .lines()
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    private BenchmarkStatus onceTheAppsHave(String revision) {
        await().atMost(Duration.ofMinutes(5))
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> status("apps", "lastAppliedRevision").equals(revision));
        return namespace.status();
    }

    @Test
    @Timeout(1200)
    void appsFollowAChangeToKafkaOnlyAfterTheNewClusterHasPassed() throws IOException {
        namespace.benchmark = "gate";
        Shell.run("cp -r examples/gitops/. " + repository);
        String brokers = Files.readString(repository.resolve("kafka/brokers.yaml"));
        String unchanged = commit(brokers.substring(0, brokers.indexOf("          env:")));
        Shell.run("kubectl apply -f examples/gitops/flux.yaml");
        assertThat(onceTheAppsHave(unchanged).phase()).isEqualTo(Phase.Passed);

        String harmless = commit(brokers);
        BenchmarkStatus second = onceTheAppsHave(harmless);
        assertThat(second.history())
                .extracting(HistoryEntry::cause, HistoryEntry::phase)
                .containsExactly(tuple(RunCause.ClusterChange, Phase.Passed), tuple(RunCause.Created, Phase.Passed));
        assertThat(second.differences()).containsExactly("num.io.threads: 8 -> 4");

        // Followers then wait 500 ms for more records, and so does every acknowledgement.
        String slower = commit(brokers.replace("num.io.threads=4", "replica.fetch.min.bytes=1000000"));
        await().atMost(Duration.ofMinutes(5))
                .pollInterval(Duration.ofSeconds(2))
                .until(() -> status("kafka-gate", "lastAttemptedRevision").equals(slower)
                        && status("kafka-gate", "conditions[?(@.type=='Ready')].reason")
                                .equals("HealthCheckFailed"));
        assertThat(namespace.status().phase()).as(namespace.status().message()).isEqualTo(Phase.Failed);
        assertThat(status("apps", "lastAppliedRevision")).isEqualTo(harmless);
        assertThat(Shell.run(TestCluster.get().bin() + "/kafkabench report gate -n kafkabench --history"))
                .containsPattern("p99 rose [\\d,]+% with .*replica.fetch.min.bytes: 1 -> 1000000");
    }
}
