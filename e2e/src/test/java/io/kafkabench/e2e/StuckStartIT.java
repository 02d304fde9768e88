package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.protocol.plan.RunPlan;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Tests that a run which cannot start says why at once, and ends at its timeout. The runs wait in parallel. */
class StuckStartIT {
    private static final String TIMEOUT = "workers: {startTimeout: 25s";

    private final TestCluster cluster = TestCluster.get();

    @Test
    void whatBlocksAPodFromStartingIsNamedWithinFifteenSeconds() {
        Map<TestNamespace, List<String>> expected = new LinkedHashMap<>();
        TestNamespace image = new TestNamespace("no-image");
        image.mutatePods(
                "JSONPatch{op: 'replace', path: '/spec/containers/0/image', value: 'localhost/absent:1'}, JSONPatch{op: 'add', path: '/spec/containers/0/imagePullPolicy', value: 'Never'}");
        TestNamespace privileged = new TestNamespace("pod-security");
        privileged.kubectl("label namespace pod-security --overwrite pod-security.kubernetes.io/enforce=privileged");
        privileged.mutatePods("JSONPatch{op: 'add', path: '/spec/hostPID', value: true}");
        privileged.kubectl("label namespace pod-security --overwrite pod-security.kubernetes.io/enforce=restricted");
        TestNamespace quota = new TestNamespace("quota");
        quota.kubectl("create quota none --hard=pods=0");
        int nodes = Shell.run("kubectl get nodes -o name").lines().toList().size();

        expected.put(image.apply(TIMEOUT + "}"), List.of("ImagePullFailed", "localhost/absent:1"));
        expected.put(privileged.apply(TIMEOUT + "}"), List.of("PodRefused", "violates PodSecurity"));
        expected.put(quota.apply(TIMEOUT + "}"), List.of("PodRefused", "exceeded quota"));
        expected.put(
                new TestNamespace("no-secret")
                        .apply(TIMEOUT + ", env: [{name: X, valueFrom: {secretKeyRef: {name: absent, key: k}}}]}"),
                List.of("ContainerNotStarted", "absent"));
        expected.put(
                new TestNamespace("bad-job").apply(TIMEOUT + ", labels: {team: 'not a label'}}"),
                List.of("LaunchRefused", "not a label"));
        expected.put(
                new TestNamespace("crowded").apply(TIMEOUT + ", count: " + (nodes + 1) + "}"),
                List.of(
                        "Unschedulable",
                        "Only " + nodes + " of " + (nodes + 1)
                                + " workers fit on the nodes. Each needs a node of its own: set workers.antiAffinity: Preferred"));

        expected.forEach((namespace, cause) -> {
            BenchmarkStatus status = namespace.cleanedUp();
            assertThat(status)
                    .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                    .containsExactly(Phase.Error, cause.get(0));
            assertThat(status.message()).contains("workers.startTimeout, 25s", cause.get(1));
            Instant announced = Instant.parse(namespace.kubectl("get events --field-selector reason=" + cause.get(0)
                    + " --sort-by=.firstTimestamp -o jsonpath={.items[0].firstTimestamp}"));
            assertThat(Duration.between(status.run().startTime(), announced))
                    .as(namespace.name)
                    .isLessThan(Duration.ofSeconds(15));
        });
    }

    @Test
    void aGroupThatCannotBeJoinedIsNamedAndANamespaceIsDeletedEvenWithKafkaDown() throws IOException {
        try (EmbeddedKafka single = cluster.broker(Map.of("offsets.topic.replication.factor", "3"), false)) {
            String kafka = "kafka: {bootstrapServers: '" + single.bootstrapServers() + "'}, ";
            TestNamespace deleted = new TestNamespace("doomed").apply(kafka + "consumers: {groups: 0}, duration: 1h");
            TestNamespace namespace = new TestNamespace("no-group").apply(kafka + "workers: {startTimeout: 40s}");
            assertThat(namespace.finished())
                    .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                    .containsExactly(Phase.Error, "ConsumersNotJoined");
            assertThat(namespace.events())
                    .containsPattern(
                            "Warning +ConsumersNotJoined .*Worker 0: Consumers have not managed to join group");

            String topic = deleted.measuring().run().kafkaObjects().topics().get(0);
            single.brokers().get(0).kill();
            Shell.run("kubectl delete namespace doomed --timeout=" + RunPlan.CLEAN_UP_DEADLINE.toSeconds() + "s");
            assertThat(Shell.run(TestCluster.OPERATOR + "logs deploy/kafkabench"))
                    .contains("doomed/b: CleanUpIncomplete: Could not confirm the deletion of topics " + topic);
        }
    }
}
