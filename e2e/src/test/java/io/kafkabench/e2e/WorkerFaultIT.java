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
import org.junit.jupiter.api.Test;

class WorkerFaultIT {
    private final Rig rig = Rig.get();

    private void assertEndedBy(Space space, String reason, Instant struck, int withinSeconds) throws Exception {
        BenchmarkStatus status = space.cleanedUp();
        assertThat(status)
                .as(status.message())
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Error, reason);
        assertThat(Duration.between(struck, status.run().completionTime()))
                .isLessThan(Duration.ofSeconds(withinSeconds));
        assertThat(status.results().partial()).isTrue();
        assertThat(status.results().produce().records()).isPositive();
        assertThat(rig.named(status.run().id())).isEmpty();
        assertThat(space.kubectl("get events --field-selector reason=SuccessfulCreate -o custom-columns=X:.message")
                        .lines()
                        .filter(line -> line.matches(".*-w\\d-.*")))
                .as("no pod is replaced")
                .hasSize(status.run().workers());
    }

    @Test
    void anEvictedWorkerEndsTheRunAndStopsTheOther() throws Exception {
        Space space = new Space("evicted").apply("workers: {count: 2}, duration: 1h");
        space.measuring();
        String pod = space.pods(".metadata.name").get(1);
        Instant struck = Instant.now();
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
        assertEndedBy(space, "WorkerEvicted", struck, 15);
        assertThat(space.pods(".status.containerStatuses[0].state.running")).allMatch("<none>"::equals);
    }

    @Test
    void aWorkerOutOfMemoryIsNamedAndAJobCleansUpForIt() throws Exception {
        String phases =
                "duration: null, phases: [{name: calm, duration: 6s}, {name: flood, duration: 1m, rate: Unlimited}]";
        rig.admin
                .alterClientQuotas(List.of(new ClientQuotaAlteration(
                        new ClientQuotaEntity(Map.of(ClientQuotaEntity.CLIENT_ID, "hoarder")),
                        List.of(new ClientQuotaAlteration.Op("producer_byte_rate", 1e6)))))
                .all()
                .get();
        Space space = new Space("memory")
                .apply(
                        phases
                                + ", producers: {rate: 200, config: {client.id: hoarder, buffer.memory: 2000000000}}, workers: {resources: {limits: {memory: 400Mi}}}");
        Instant flood = space.finished().results().window().startTime().plusSeconds(6);
        assertEndedBy(space, "WorkerOutOfMemory", flood, 25);
    }

    @Test
    void aNodeThatIsCutOffEndsTheRunWithinNinetySeconds() throws Exception {
        String busy =
                Shell.run(Rig.OPERATOR + "get pod " + Rig.operatorPods().get(0) + " -o jsonpath={.spec.nodeName}");
        Space space = new Space("cut-off")
                .apply(
                        "duration: 1h, workers: {affinity: {nodeAffinity: {requiredDuringSchedulingIgnoredDuringExecution:"
                                + " {nodeSelectorTerms: [{matchExpressions: [{key: kubernetes.io/hostname, operator: NotIn, values: ["
                                + busy + "]}]}]}}}}");
        space.measuring();
        String node = space.pods(".spec.nodeName").get(0);
        Instant struck = Instant.now();
        Rig.cable("cut", node);
        try {
            assertEndedBy(space, "WorkerSilent", struck, 90);
        } finally {
            Rig.cable("mend", node);
        }
        Shell.run("kubectl wait --for=condition=Ready --timeout=2m node/" + node);
        // A request that was stuck in the node's kernel can arrive now, and have the broker make the topic again.
        assertThat(space.status().warnings())
                .extracting(Notice::message)
                .anyMatch(message -> message.contains(space.status().run().id() + "-s0-t0"));
    }

    @Test
    void aWorkerHeldToAFractionOfACpuIsInconclusive() {
        BenchmarkStatus status = new Space("throttled")
                .apply(
                        "records: {size: 100}, producers: {rate: 300000}, consumers: {groups: 0}, duration: 5s,"
                                + " thresholds: ['produce.recordsPerSecond >= 290000'], workers: {resources: {limits: {cpu: 400m}}}")
                .finished();
        assertThat(status.phase()).as(status.message()).isEqualTo(Phase.Inconclusive);
        assertThat(status.message()).contains("held back by its CPU limit of 0.4", "workers.resources");
    }

    @Test
    void aDeletionMidRunLeavesNothingInTheForegroundOrTheBackground() throws Exception {
        Map<String, Space> spaces = Stream.of("foreground", "background")
                .collect(Collectors.toMap(how -> how, how -> new Space(how).apply("duration: 1h")));
        for (var each : spaces.entrySet()) {
            String runId = each.getValue().measuring().run().id();
            assertThat(rig.named(runId)).hasSize(2);
            each.getValue().kubectl("delete kbench b --timeout=2m --cascade=" + each.getKey());
            assertThat(rig.named(runId)).isEmpty();
            await().atMost(Duration.ofMinutes(1)).until(each.getValue()::leftovers, String::isEmpty);
        }
    }
}
