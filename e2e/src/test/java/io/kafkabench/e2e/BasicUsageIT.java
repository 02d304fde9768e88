package io.kafkabench.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.Main;
import io.kafkabench.cli.input.InputFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Tests the product in the way that the README tells people to use it. */
class BasicUsageIT {
    private final TestCluster cluster = TestCluster.get();

    @Test
    void twoWorkersLandOnTwoNodesAndPassAndLeaveNothing() throws Exception {
        TestNamespace namespace = new TestNamespace("main")
                .apply("topic: {partitions: 2}, workers: {count: 2}, warmup: 1s, duration: 12s");
        String runId = namespace.measuring().run().id();
        assertThat(namespace.kubectl("get kafkabenchmark"))
                .containsPattern("NAME +PHASE +PROGRESS +PRODUCE +CONSUME +ACK-P99 +E2E-P99 +AGE\nb +Running +\\d+% ");
        assertThat(TestCluster.metrics())
                .contains("kafkabench_produce_records_per_second{benchmark=\"b\",benchmark_namespace=\"main\"}");
        aWorkersTokenReachesOnlyItsRun(namespace, "b-" + runId);

        namespace.kubectl("create rolebinding viewer --clusterrole=kafkabench-viewer --serviceaccount=main:default");
        String asViewer = "env PATH=" + cluster.bin() + ":" + System.getenv("PATH")
                + " kubectl kafkabench %s b -n main --context own --kubeconfig " + namespace.kubeconfigOf("default");
        assertThat(Shell.run(asViewer.formatted("watch"))).endsWith("b: Passed. All 4 thresholds hold\n");

        Results results = namespace.finished().results();
        assertThat(namespace.pods(".spec.nodeName")).hasSize(2).doesNotHaveDuplicates();
        assertThat(namespace.kubectl("get kbench --no-headers"))
                .containsPattern("b +Passed +100% +[\\d,]+/s \\(\\S+\\) +[\\d,]+/s \\(\\S+\\) +[\\d.]+m?s +[\\d.]+m?s");
        assertThat(List.of(results.produce().records(), results.consume().records()))
                .containsOnly(2400L);
        assertThat(results.clock().errorMs())
                .as("the nodes' monotonic clocks differ")
                .isBetween(0.001, 20.0);
        assertThat(namespace.events()).contains("WorkersStarting", "Measuring", "ThresholdsMet");
        assertThat(Shell.run(asViewer.formatted("report --run 1 -o csv")).lines())
                .hasSize(2)
                .last()
                .asString()
                .startsWith("b,1,Passed");

        namespace.kubectl("delete kbench b");
        await().atMost(Duration.ofMinutes(1)).until(namespace::leftovers, String::isEmpty);
        assertThat(cluster.named(runId)).isEmpty();
        await().until(() -> !TestCluster.metrics().contains("\"main\""));
    }

    private void aWorkersTokenReachesOnlyItsRun(TestNamespace namespace, String run) throws IOException {
        String worker = "--kubeconfig " + namespace.kubeconfigOf(run) + " --context own ";
        namespace.kubectl(worker + "get configmap " + run);
        assertThat(Stream.of(
                                "get configmap kube-root-ca.crt",
                                "get configmaps",
                                "patch configmap kube-root-ca.crt -p {}",
                                "patch configmap " + run + " -p {}",
                                "create configmap mine",
                                "delete configmap " + run + "-w0",
                                "get secrets",
                                "create job mine --image=none",
                                "get kbench b")
                        .map(attempt -> namespace.call(worker + attempt).output()))
                .allMatch(answer -> answer.contains("forbidden"));
        assertThat(Shell.call("kubectl auth can-i get secrets -A --as system:serviceaccount:kafkabench:kafkabench")
                        .output())
                .startsWith("no");
    }

    @Test
    void scramOverTlsWithEveryCodecASidecarAndTheLongestName() throws Exception {
        TestNamespace namespace = new TestNamespace("secure");
        namespace.benchmark = ("a".repeat(35) + ".").repeat(7) + "b";
        namespace.kubectl(
                "create secret generic login --from-literal=password=" + TestCluster.PASSWORD
                        + " --from-literal=wrong=wrong-MARKER",
                "--from-literal=ca.crt=" + cluster.certificate);
        namespace.kubectl(
                "create configmap samples",
                "--from-literal=lines="
                        + IntStream.range(0, 50)
                                .mapToObj(i -> "order " + i + " was shipped")
                                .collect(joining("\r\n")));
        namespace.mutatePods(
                "JSONPatch{op: 'add', path: '/spec/containers/-', value: Object.spec.containers{name: 'mesh', image: object.spec.containers[0].image, command: ['sh', '-c', 'trap exit TERM; sleep 9999 & wait'],"
                        + " securityContext: Object.spec.containers.securityContext{allowPrivilegeEscalation: false, runAsNonRoot: true, capabilities: Object.spec.containers.securityContext.capabilities{drop: ['ALL']},"
                        + " seccompProfile: Object.spec.containers.securityContext.seccompProfile{type: 'RuntimeDefault'}}}}");
        String spec = "kafka: {bootstrapServers: '" + cluster.secured
                + "', tls: {trustedCertificates: [{name: login, key: ca.crt}]}, sasl: {mechanism: SCRAM-SHA-512, username: bench, passwordSecret: {name: %s, key: %s}}},"
                + " records: {file: {configMap: samples, key: lines}}, producers: {rate: Unlimited, records: 2000}, duration: 1m, sweep: [{field: producers.config.compression.type, values: [gzip, snappy, lz4, zstd]}]";

        BenchmarkStatus passed =
                namespace.apply(spec.formatted("login", "password")).finished();
        assertThat(passed.message()).isEqualTo("All 4 steps passed");
        await().atMost(Duration.ofSeconds(45))
                .until(() -> namespace.pods(".metadata.name").isEmpty());
        String report = Shell.run(cluster.bin() + "/kafkabench report -n secure -o json " + namespace.benchmark);
        assertThat(Documents.read(report, RunResult.class).steps())
                .hasSize(4)
                .allMatch(step -> step.results().consume().records() == 2000
                        && step.results().produce().compressionRatio() > 1.2);

        Shell.run("kubectl delete mutatingadmissionpolicybinding secure");
        assertThat(namespace.apply(spec.formatted("login", "wrong")).cleanedUp().reason())
                .isEqualTo("AuthenticationFailed");
        assertThat(report
                        + namespace.kubectl("get kbench,jobs,pods,configmaps,events -o yaml")
                        + namespace.kubectl("logs --tail=-1 -l app.kubernetes.io/component=worker")
                        + Shell.run(TestCluster.OPERATOR + "logs deploy/kafkabench"))
                .doesNotContain("MARKER");
        assertThat(namespace
                        .apply(spec.formatted("none", "password"))
                        .finished()
                        .message())
                .startsWith("Secret none is missing");
    }

    @Test
    void badInputIsExplainedByTheApiServerOrBeforeAnyPod() {
        TestNamespace namespace = new TestNamespace("bad");
        Map.of(
                        "producer: {}",
                        "unknown field \"spec.producer\"",
                        "duration: 5 parsecs",
                        "\"5 parsecs\": must be a duration such as",
                        "workers: {count: 1001}",
                        "less than or equal to 1000",
                        "records: {size: 0}",
                        "must be a number of bytes",
                        "kafka: {}",
                        "set bootstrapServers")
                .forEach((spec, message) -> assertThat(
                                namespace.tryApply(namespace.resource(spec)).output())
                        .contains(message));
        assertThat(namespace.apply("producers: {rate: 0}").finished().message())
                .startsWith("spec.producers.rate: \"0\" must come to");
        assertThat(namespace.leftovers()).isEmpty();
        assertThat(Shell.run("kubectl explain kbench.spec.producers.rate")).contains("Unlimited");
        assertThat(Shell.call("helm template helm/kafkabench --set operator.replica=2")
                        .output())
                .contains("replica");
    }

    @Test
    void theRealCrdAcceptsEveryExampleAndEveryImport() throws IOException {
        try (Stream<Path> files = Files.walk(Shell.ROOT.resolve("examples"))) {
            String all = files.map(Path::toString)
                    .filter(file -> file.endsWith(".yaml"))
                    .map(InputFiles::text)
                    .filter(text -> text.contains("kind: KafkaBenchmark"))
                    .collect(joining("---\n"));
            String sources = Shell.ROOT.resolve("cli/src/test/resources/import") + "/";
            StringWriter imported = new StringWriter();
            Stream.of(
                            "omb @omb-workload.yaml --driver @omb-driver.yaml",
                            "kubestone @kubestone.yaml",
                            "trogdor @trogdor-produce.json",
                            "trogdor @trogdor-consume.json",
                            "trogdor @trogdor-round-trip.json",
                            "perf-test -- --topic t --num-records 9 --record-size 9 --throughput 0.5",
                            "perf-test -- --topic t --messages 9")
                    .forEach(line -> assertThat(Main.execute(
                                    new PrintWriter(imported.append("---\n")),
                                    new PrintWriter(new StringWriter()),
                                    ("import " + line.replace("@", sources)).split(" ")))
                            .isZero());
            assertThat(Shell.call(all + imported, List.of("kubectl", "create", "--dry-run=server", "-f", "-"))
                            .ok()
                            .lines())
                    .hasSizeGreaterThan(35);
        }
    }

    @Test
    void workloadsAndAShareGroupKeepTheirResultsInTheStatusAndInPrometheus() {
        BenchmarkStatus status = new TestNamespace("mixed")
                .apply(
                        "topic: null, producers: null, duration: 3s, workloads: [{name: queue, topic: {partitions: 1}, producers: {rate: 100}, consumers: {type: Share, releasePercent: 50}},"
                                + " {name: replay, startAfter: 1s, topic: {of: queue}}]")
                .cleanedUp();

        assertThat(status.phase()).as(status.message()).isEqualTo(Phase.Passed);
        assertThat(status.workloads())
                .extracting(each -> each.results().delivery())
                .containsExactly(new Delivery(1.0, 0L, 0, null, 0, 150L), new Delivery(1.0, 0L, 0, 0L, 0, null));
        assertThat(TestCluster.metrics())
                .containsPattern("kafkabench_workload_redelivered_records\\{.*workload=\"queue\"} 150");
    }
}
