package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Disrupts the demo Kafka, as the page on resilience testing describes. */
@Isolated
@Tag("full")
class DisruptionIT {
    private static final String DEMO = "kubectl -n kafkabench ";
    private static final String KAFKA =
            "kafka: {bootstrapServers: 'kafkabench-demo.kafkabench:9092', brokerPods: {namespace: kafkabench, selector: {app.kubernetes.io/name: %s}}}, ";
    private static final String SHORT =
            "workers: {serviceAccountName: disruptor}, concurrency: Queue, topic: {partitions: 3}, engine: Batch, duration: 8s, disruptions: [{at: 2s, action: %s}]";

    private final TestNamespace namespace = new TestNamespace("disruption");

    @BeforeAll
    static void installTheDemo() {
        TestCluster.get();
        TestCluster.install(" --set demoKafka.enabled=true");
    }

    @AfterAll
    static void removeTheDemo() {
        TestCluster.install("");
    }

    private static List<String> podIds() {
        return List.of(Shell.run(DEMO + "get pods -o jsonpath={.items[*].metadata.uid}")
                .split(" ", -1));
    }

    private BenchmarkStatus run(String benchmark, String label, String action) {
        namespace.benchmark = benchmark;
        return namespace.apply(KAFKA.formatted(label) + SHORT.formatted(action)).finished();
    }

    @Test
    void brokersAreDisruptedOnlyWithTheRightAndOnlyTheRightOnes() throws IOException {
        List<String> original = podIds();
        namespace.kubectl("create serviceaccount disruptor");
        BenchmarkStatus forbidden = run("forbidden", "kafkabench-demo", "Kill");
        assertThat(List.of(forbidden.phase(), forbidden.reason()))
                .as(forbidden.message())
                .containsExactly(Phase.Error, "DisruptionForbidden");
        assertThat(forbidden.results()).isNull();
        Shell.run(forbidden.message().substring(forbidden.message().indexOf("kubectl ")));

        BenchmarkStatus mismatched = run("mismatched", "kafkabench", "Kill");
        assertThat(List.of(mismatched.phase(), mismatched.reason()))
                .as(mismatched.message())
                .containsExactly(Phase.Error, "BrokerPodNotFound");

        Shell.run(DEMO + "patch poddisruptionbudget kafkabench-demo --type merge -p {\"spec\":{\"maxUnavailable\":0}}");
        BenchmarkStatus budget = run("budget", "kafkabench-demo", "Restart");
        assertThat(List.of(budget.phase(), budget.reason()))
                .as(budget.message())
                .containsExactly(Phase.Inconclusive, "DisruptionRefused");
        assertThat(budget.message()).contains("disruption budget");
        assertThat(podIds()).isEqualTo(original);

        Shell.run(
                DEMO + "patch statefulset kafkabench-demo --type merge -p",
                "{\"spec\": {\"updateStrategy\": {\"type\": \"OnDelete\", \"rollingUpdate\": null}, \"template\": {\"metadata\": {\"annotations\": {\"roll\": \"due\"}}}}}");
        namespace.benchmark = "during-roll";
        BenchmarkStatus duringRoll = namespace
                .apply(KAFKA.formatted("kafkabench-demo").replace("brokerPods", "settleTimeout: 5s, brokerPods")
                        + SHORT.formatted("Kill"))
                .finished();
        assertThat(duringRoll.reason()).isEqualTo("ClusterChanging");
        assertThat(duringRoll.message()).contains("3 pods yet to be updated");
        assertThat(podIds()).isEqualTo(original);
        Shell.run(
                DEMO + "patch statefulset kafkabench-demo --type merge -p",
                "{\"spec\": {\"updateStrategy\": {\"type\": \"RollingUpdate\"}, \"template\": {\"metadata\": {\"annotations\": null}}}}");

        BenchmarkStatus killed = run("killed", "kafkabench-demo", "Kill");
        assertThat(killed.disruptions())
                .as(killed.message())
                .singleElement()
                .satisfies(kill -> assertThat(kill.pod()).isEqualTo("kafkabench-demo-" + kill.broker()));
        assertThat(podIds()).filteredOn(original::contains).hasSize(original.size() - 1);
        Shell.run(DEMO + "patch poddisruptionbudget kafkabench-demo --type merge -p {\"spec\":{\"maxUnavailable\":1}}");
        Shell.run(DEMO + "rollout status statefulset/kafkabench-demo --timeout 3m");

        rollsTheDemoWhileAnotherRunWaits();
    }

    private void rollsTheDemoWhileAnotherRunWaits() throws IOException {
        List<String> before = podIds();
        namespace.benchmark = "rolling-restart";
        namespace
                .tryApply(Files.readString(Path.of("../examples/resilience/rolling-restart.yaml"))
                        + "  duration: 150s\n  warmup: 40s\n")
                .ok();
        namespace.until(now -> "WarmingUp".equals(now.reason())
                || (now.phase() != null && now.phase().isOutcome()));

        namespace.benchmark = "second";
        namespace.apply(KAFKA.formatted("kafkabench-demo") + SHORT.formatted("Kill") + ", concurrencyKey: another");
        assertThat(namespace.until(now -> "WaitingForTurn".equals(now.reason())).message())
                .contains("holds the Lease");
        namespace.kubectl("delete kafkabenchmark second");

        namespace.benchmark = "rolling-restart";
        BenchmarkStatus rolled = namespace.finished();
        assertThat(rolled.phase()).as(rolled.message()).isEqualTo(Phase.Passed);
        assertThat(rolled.disruptions())
                .extracting(DisruptionResult::broker, DisruptionResult::lost)
                .containsExactly(tuple(0, 0L), tuple(1, 0L), tuple(2, 0L));
        for (int i = 1; i < 3; i++) {
            DisruptionResult earlier = rolled.disruptions().get(i - 1);
            assertThat(rolled.disruptions().get(i).startSeconds())
                    .isGreaterThan(earlier.startSeconds() + earlier.inSyncSeconds());
        }
        assertThat(podIds()).filteredOn(before::contains).hasSize(before.size() - 3);
        assertThat(namespace
                        .events()
                        .lines()
                        .filter(line -> line.contains("RollingRestart of broker"))
                        .map(line -> line.contains("Disrupting")
                                ? "Disrupting"
                                : line.contains("Disrupted") ? "Disrupted" : line))
                .containsExactlyInAnyOrder(
                        "Disrupting", "Disrupted", "Disrupting", "Disrupted", "Disrupting", "Disrupted");
    }
}
