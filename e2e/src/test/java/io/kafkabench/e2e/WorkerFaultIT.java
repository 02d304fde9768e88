package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated
class WorkerFaultIT {
    private final TestCluster cluster = TestCluster.get();

    private void assertEndedBy(TestNamespace namespace, String reason, Instant faultTime, int withinSeconds)
            throws Exception {
        BenchmarkStatus status = namespace.cleanedUp();
        assertThat(status)
                .as(status.message())
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Error, reason);
        assertThat(Duration.between(faultTime, status.run().completionTime()))
                .isLessThan(Duration.ofSeconds(withinSeconds));
        assertThat(status.results().partial()).isTrue();
        assertThat(status.results().produce().records()).isPositive();
        assertThat(cluster.named(status.run().id())).isEmpty();
        assertThat(namespace
                        .kubectl("get events --field-selector reason=SuccessfulCreate -o custom-columns=X:.message")
                        .lines()
                        .filter(line -> line.matches(".*-w\\d-.*")))
                .as("no pod is replaced")
                .hasSize(status.run().workers());
    }

    @Test
    void anEvictedWorkerEndsTheRunAndStopsTheOther() throws Exception {
        TestNamespace namespace = new TestNamespace("evicted").apply("workers: {count: 2}, duration: 1h");
        namespace.measuring();
        String pod = namespace.pods(".metadata.name").get(1);
        Instant faultTime = Instant.now();
        Shell.call(
                        "{\"apiVersion\": \"policy/v1\", \"kind\": \"Eviction\", \"metadata\": {\"name\": \"" + pod
                                + "\"}}",
                        List.of(
                                "kubectl",
                                "create",
                                "--raw",
                                "/api/v1/namespaces/evicted/pods/" + pod + "/eviction",
                                "-f",
                                "-"))
                .ok();
        assertEndedBy(namespace, "WorkerEvicted", faultTime, 15);
        assertThat(namespace.pods(".status.containerStatuses[0].state.running")).allMatch("<none>"::equals);
    }

    @Test
    void aWorkerOutOfMemoryIsNamedAndAJobCleansUpForIt() throws Exception {
        String phases =
                "duration: null, phases: [{name: calm, duration: 6s}, {name: flood, duration: 1m, rate: Unlimited}]";
        cluster.admin
                .alterClientQuotas(List.of(new ClientQuotaAlteration(
                        new ClientQuotaEntity(Map.of(ClientQuotaEntity.CLIENT_ID, "hoarder")),
                        List.of(new ClientQuotaAlteration.Op("producer_byte_rate", 1e6)))))
                .all()
                .get();
        TestNamespace namespace = new TestNamespace("memory")
                .apply(
                        phases
                                + ", producers: {rate: 200, config: {client.id: hoarder, buffer.memory: 2000000000}}, workers: {resources: {limits: {memory: 400Mi}}}");
        Instant flood = namespace.finished().results().window().startTime().plusSeconds(6);
        assertEndedBy(namespace, "WorkerOutOfMemory", flood, 25);
    }

    @Test
    @NeedsTestbed
    @Tag("full")
    void aNodeThatIsCutOffEndsTheRunWithinNinetySeconds() throws Exception {
        String busy = Shell.run(TestCluster.OPERATOR + "get pod "
                + TestCluster.operatorPods().get(0) + " -o jsonpath={.spec.nodeName}");
        TestNamespace namespace = new TestNamespace("cut-off")
                .apply(
                        "duration: 1h, workers: {affinity: {nodeAffinity: {requiredDuringSchedulingIgnoredDuringExecution:"
                                + " {nodeSelectorTerms: [{matchExpressions: [{key: kubernetes.io/hostname, operator: NotIn, values: ["
                                + busy + "]}]}]}}}}");
        namespace.measuring();
        String node = namespace.pods(".spec.nodeName").get(0);
        Instant faultTime = Instant.now();
        TestCluster.whilePartitioned(node, () -> {
            assertEndedBy(namespace, "WorkerSilent", faultTime, 90);
            return null;
        });
        Shell.run("kubectl wait --for=condition=Ready --timeout=2m node/" + node);
        // A request that was stuck on the node can arrive now, and make the broker create the topic again.
        assertThat(namespace.status().warnings())
                .extracting(Notice::message)
                .anyMatch(message -> message.contains(namespace.status().run().id() + "-s0-t0"));
    }

    @Test
    void aWorkerHeldToAFractionOfACpuIsInconclusive() {
        BenchmarkStatus status = new TestNamespace("throttled")
                .apply(
                        "records: {size: 100}, producers: {rate: 300000}, consumers: {groups: 0}, duration: 5s,"
                                + " thresholds: ['produce.recordsPerSecond >= 290000'], workers: {resources: {limits: {cpu: 400m}}}")
                .finished();
        assertThat(status.phase()).as(status.message()).isEqualTo(Phase.Inconclusive);
        assertThat(status.message()).contains("held back by its CPU limit of 0.4", "workers.resources");
    }

    @Test
    void aDeletionMidRunLeavesNothingInTheForegroundOrTheBackground() throws Exception {
        Map<String, TestNamespace> namespaces = Stream.of("foreground", "background")
                .collect(Collectors.toMap(how -> how, how -> new TestNamespace(how).apply("duration: 1h")));
        for (var each : namespaces.entrySet()) {
            String runId = each.getValue().measuring().run().id();
            assertThat(cluster.named(runId)).hasSize(2);
            each.getValue().kubectl("delete kbench b --timeout=2m --cascade=" + each.getKey());
            assertThat(cluster.named(runId)).isEmpty();
            await().atMost(Duration.ofMinutes(1)).until(each.getValue()::leftovers, String::isEmpty);
        }
    }
}
