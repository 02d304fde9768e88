package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.units.ByteSizes;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated
class OperatorFaultIT {
    private final TestCluster cluster = TestCluster.get();

    @AfterAll
    static void restoreTheInstallation() {
        TestCluster.install("");
    }

    private static String leader() {
        return Shell.run(TestCluster.OPERATOR + "get lease kafkabench -o jsonpath={.spec.holderIdentity}");
    }

    @Test
    @NeedsTestbed
    void aRunOutlivesItsLeaderAnotherNamespacesRoleAndHalfAMinuteWithoutTheApiServer() throws Exception {
        TestNamespace namespace = new TestNamespace("survivor");
        TestNamespace gone = new TestNamespace("gone");
        TestCluster.install(" --set operator.replicas=2 --set watchNamespaces={survivor,gone}");
        gone.kubectl("delete role,rolebinding --all");
        assertThat(Shell.run("helm get manifest kafkabench -n kafkabench")).doesNotContain("ClusterRole");
        await().atMost(Duration.ofMinutes(1))
                .until(() -> TestCluster.operatorPods().contains(leader()));
        String first = leader();

        namespace
                .apply("topic: {partitions: 1, keep: true}, duration: 35s, concurrency: Queue")
                .until(status -> status.phase() == Phase.Starting);
        Shell.run(TestCluster.OPERATOR + "delete pod --force --grace-period=0 " + first);
        String runId = namespace.measuring().run().id();
        assertThat(leader()).isNotEqualTo(first);

        CompletableFuture<Shell> watch =
                CompletableFuture.supplyAsync(() -> Shell.call(cluster.bin() + "/kafkabench watch b -n survivor"));
        await().atMost(Duration.ofMinutes(1)).until(() -> cluster.records("kafkabench-" + runId + "-s0-t0") > 2000);
        TestCluster.whilePartitioned("api", () -> {
            Thread.sleep(30_000);
            return null;
        });

        assertThat(watch.get(4, TimeUnit.MINUTES).ok()).contains("Lost the API server");
        Results results = namespace.cleanedUp().results();
        assertThat(results.partial()).isFalse();
        assertThat(List.of(
                        results.produce().records(),
                        results.consume().records(),
                        cluster.records("kafkabench-" + runId + "-s0-t0")))
                .containsOnly(7000L);
        assertThat(namespace.pods(".metadata.name")).hasSize(1);
    }

    @Test
    @Tag("full")
    void startsWithoutOneNamespacesRoleAndServesItOnceThatIsBack() {
        TestNamespace served = new TestNamespace("served");
        TestNamespace skipped = new TestNamespace("skipped");
        String values = " --set watchNamespaces={served,skipped}";
        TestCluster.install(values);
        skipped.kubectl("delete role,rolebinding --all");
        Shell.run(TestCluster.OPERATOR + "rollout restart deployment kafkabench");
        Shell.run(TestCluster.OPERATOR + "rollout status deployment kafkabench --timeout 90s");

        skipped.apply("duration: 1s");
        assertThat(served.apply("duration: 1s").cleanedUp().phase()).isEqualTo(Phase.Passed);
        assertThat(skipped.kubectl("get kbench b -o jsonpath={.status.phase}")).isEmpty();
        assertThat(Shell.run(TestCluster.OPERATOR + "logs deployment/kafkabench"))
                .contains("no Role in skipped");

        TestCluster.install(values);
        assertThat(skipped.cleanedUp().phase()).isEqualTo(Phase.Passed);
    }

    @Test
    void aWatchedNamespaceCanBeDeletedDuringARun() throws Exception {
        TestNamespace doomed = new TestNamespace("doomed");
        new TestNamespace("other");
        TestCluster.install(" --set watchNamespaces={doomed,other}");
        String runId = doomed.apply("duration: 5m").measuring().run().id();

        Shell.run("kubectl delete namespace doomed --timeout 3m");

        assertThat(cluster.named(runId)).isEmpty();
    }

    @Test
    void anOperatorRunsNothingOnAnOlderCrdUntilHelmHasUpgradedIt() {
        TestCluster.install(" --set operator.replicas=0");
        Shell.run(
                "kubectl patch crd kafkabenchmarks.kafkabench.io --field-manager helm --type json -p",
                "[{\"op\": \"remove\", \"path\": \"/spec/versions/0/schema/openAPIV3Schema/properties/spec/properties/connections\"}]");
        Shell.run("helm upgrade kafkabench helm/kafkabench -n kafkabench --reset-values --set crd.enabled=false");
        TestNamespace namespace = new TestNamespace("old-crd").apply("duration: 1s");

        await().atMost(Duration.ofMinutes(2))
                .until(() -> Shell.call(TestCluster.OPERATOR + "logs deployment/kafkabench")
                        .output()
                        .contains("older than this operator, and lacks spec.connections"));
        assertThat(namespace.kubectl("get kbench b -o jsonpath={.status.phase}"))
                .isEmpty();

        TestCluster.install(" --force-conflicts");
        assertThat(namespace.cleanedUp().phase()).isEqualTo(Phase.Passed);
        assertThat(TestCluster.metrics()).contains("kafkabench_leader 1");
    }

    /** The unrelated ConfigMaps hold 120 MB, so the operator's heap would show it if they were cached. */
    @Test
    @Tag("full")
    void workersFinishAloneAndAThousandFinishedBenchmarksCostLittle() throws Exception {
        TestCluster.install("");
        TestNamespace namespace = new TestNamespace("crowd").apply("duration: 4s");
        String runId = namespace.measuring().run().id();
        TestCluster.install(" --set operator.replicas=0");
        await().atMost(Duration.ofMinutes(1))
                .until(() -> namespace.pods(".status.phase").equals(List.of("Succeeded")));
        assertThat(cluster.named(runId)).isEmpty();
        TestCluster.install("");
        assertThat(namespace.cleanedUp().results().produce().records()).isEqualTo(800);

        TestCluster.install(" --set operator.replicas=0");
        BulkFixtures.copy("crowd", "b", 1000, 5000);
        TestCluster.install("");
        await().atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofSeconds(2))
                .until(() -> TestCluster.metrics()
                                .lines()
                                .filter(line -> line.startsWith("kafkabench_phase{") && line.contains("\"crowd\""))
                                .count()
                        == 1001);

        long writes = writes();
        double leastHeap = IntStream.range(0, 15)
                .mapToDouble(unused -> total(TestCluster.metrics(), "jvm_memory_used_bytes\\{area=\"heap\""))
                .min()
                .orElseThrow();
        System.out.println("The operator's heap with 1,000 finished benchmarks: " + ByteSizes.brief(leastHeap));
        assertThat(leastHeap).isLessThan(120e6);
        await().during(Duration.ofSeconds(10))
                .atMost(Duration.ofSeconds(20))
                .pollInterval(Duration.ofSeconds(2))
                .until(() -> writes() == writes);
        assertThat(namespace
                        .kubectl("get kbench -o jsonpath={.items[*].status.run.number}")
                        .split(" "))
                .containsOnly("1");
        assertThat(Shell.run(TestCluster.OPERATOR
                        + "get pods -o jsonpath={.items[*].status.containerStatuses[0].restartCount}"))
                .isEqualTo("0");
        namespace.kubectl("delete --raw /apis/kafkabench.io/v1alpha1/namespaces/crowd/kafkabenchmarks");
    }

    /** Returns the number of write requests, from the API server's own metrics. */
    private static long writes() {
        return (long)
                total(
                        Shell.run("kubectl get --raw /metrics"),
                        "apiserver_request_total\\{.*resource=\"(kafkabenchmarks|configmaps|jobs|roles)\".*verb=\"(POST|PUT|PATCH|DELETE)\"");
    }

    private static double total(String metrics, String series) {
        Pattern start = Pattern.compile(series);
        return metrics.lines()
                .filter(line -> start.matcher(line).lookingAt())
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }
}
