package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.client.utils.Serialization;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.RunCause;
import io.kafkabench.operator.sim.SimulatedCluster;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Protocol;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Changes the resources that define the brokers before, during and after runs. */
class ClusterChangeTest {
    private static final String KAFKA =
            "kafka: {bootstrapServers: 'kafka.example.com:9092', brokerPods: {selector: {app: kafka}}, settleTimeout: 20m}";
    private static final String GATE = KAFKA + ", rerunOn: [ClusterChange]";
    private static final String LONG_AGO = "2026-01-01T00:00:00Z";

    private final SimulatedCluster simulation = new SimulatedCluster();

    private void put(String path, String yaml) {
        simulation.brokers.put(path, Serialization.unmarshal("---\n" + yaml, ObjectNode.class));
    }

    private void wantCpus(int cpus) {
        put(
                "statefulsets",
                "{items: [{metadata: {name: k}, spec: {replicas: 1, template: {metadata: {labels: {app: kafka}}, spec: {containers: [{resources: {limits: {cpu: %1$d}}}]}}}, status: {replicas: 1, currentRevision: r%1$d, updateRevision: r%1$d}}]}"
                        .formatted(cpus));
    }

    private void pod(int cpus, Object created, boolean ready) {
        put(
                "pods",
                "{items: [{metadata: {name: k-0, creationTimestamp: '%s', labels: {controller-revision-hash: r%d}}, status: {conditions: [{type: Ready, status: '%s'}]}}]}"
                        .formatted(created, cpus, ready ? "True" : "False"));
    }

    private String state() {
        return simulation.status("b").phase() + " " + simulation.status("b").reason();
    }

    @BeforeEach
    void aSettledCluster() {
        wantCpus(8);
        pod(8, LONG_AGO, true);
    }

    @Test
    void aRunWaitsForARollWithNoWorkerAndNoPlaceInTheQueue() {
        wantCpus(4);
        simulation.apply("b", KAFKA);
        simulation.ticks(400);
        assertThat(state()).isEqualTo("Pending ClusterChanging");
        assertThat(simulation.status("b").message()).endsWith("StatefulSet k has 1 pod yet to be updated");
        assertThat(simulation.workers).isEmpty();
        simulation.apply("other", "");
        assertThat(simulation.finish("other").phase()).isEqualTo(Phase.Passed);

        pod(4, simulation.now, false);
        simulation.ticks(30);
        assertThat(simulation.status("b").message()).endsWith("pod k-0 is not ready yet");
        pod(4, simulation.now.minusSeconds(30), true);
        simulation.until(() -> simulation.workers.size() == 2);
        assertThat(simulation.all(ConfigMap.class).stream()
                        .flatMap(map -> Stream.ofNullable(map.getData().get(ConfigMapKeys.CONTROL)))
                        .map(text -> Protocol.read(text, Control.class).afterChange()))
                .containsExactly(true);
        assertThat(simulation.finish("b").phase()).isEqualTo(Phase.Passed);
    }

    @Test
    void aQueuedRunGoesBackToWaitingWhenAChangeBegins() {
        simulation.apply("other", "duration: 30s");
        simulation.apply("b", KAFKA);
        simulation.until(() -> simulation.status("b").phase() == Phase.Queued);
        wantCpus(4);
        simulation.finish("other");
        simulation.ticks(20);
        assertThat(state()).isEqualTo("Pending ClusterChanging");
    }

    @Test
    void aRollThatOutlastsTheTimeoutIsAnErrorAndAGateRunsOnceItEnds() {
        wantCpus(4);
        simulation.apply("b", GATE);
        assertThat(simulation.finish("b").message())
                .startsWith("The cluster had not settled within kafka.settleTimeout, 20m");
        simulation.ticks(20);
        assertThat(state()).isEqualTo("Error ClusterChanging");
        pod(4, simulation.now, true);
        simulation.until(() -> simulation.status("b").phase() == Phase.Passed);
        assertThat(simulation.status("b").run().number()).isEqualTo(2);
    }

    @Test
    void aPodThatHasLongBeenDownIsNoChange() {
        pod(8, LONG_AGO, false);
        simulation.apply("b", KAFKA);
        assertThat(simulation.finish("b").phase()).isEqualTo(Phase.Passed);
    }

    @Test
    void severalEditsTakeReadyAwayAtOnceAndCauseOneRun() {
        simulation.apply("b", GATE);
        String measured = simulation.finish("b").cluster().revision();
        for (int cpus : List.of(2, 3, 4)) {
            wantCpus(cpus);
            simulation.tick();
            assertThat(state()).isEqualTo("Pending ClusterChanging");
            simulation.ticks(60);
        }
        pod(4, simulation.now, true);
        simulation.ticks(120);
        BenchmarkStatus status = simulation.status("b");
        assertThat(status.history())
                .extracting(HistoryEntry::cause, HistoryEntry::phase, HistoryEntry::differences)
                .containsExactly(
                        tuple(RunCause.ClusterChange, Phase.Passed, List.of("cpu limit: 8 -> 4")),
                        tuple(RunCause.Created, Phase.Passed, null));
        assertThat(status.cluster().revision()).isNotNull().isNotEqualTo(measured);
    }

    @Test
    void aRestartStartsNoRunAndWithoutRerunOnNorDoesAChange() {
        simulation.apply("b", GATE);
        simulation.finish("b");
        simulation
                .brokers
                .get("statefulsets")
                .withObject("/items/0/spec/template/metadata/annotations")
                .put("kubectl.kubernetes.io/restartedAt", "now");
        pod(8, simulation.now, false);
        simulation.ticks(20);
        assertThat(state()).isEqualTo("Passed ThresholdsMet");

        pod(8, LONG_AGO, true);
        simulation.apply("b", KAFKA);
        assertThat(simulation.finish("b").run().cause()).isEqualTo(RunCause.SpecChanged);
        wantCpus(4);
        simulation.ticks(20);
        assertThat(state()).isEqualTo("Passed ThresholdsMet");
    }

    @Test
    void aSuspendedGateDoesNotStayGreenAfterAChange() {
        simulation.apply("b", GATE);
        simulation.finish("b");
        simulation.apply("b", GATE + ", suspend: true");
        simulation.ticks(5);
        wantCpus(4);
        simulation.tick();
        assertThat(state()).isEqualTo("Pending Suspended");
    }

    @Test
    void aRestartDuringAStepIsReportedAndMakesNoBaseline() {
        String spec = KAFKA + ", duration: 10s, thresholds: ['ackLatency.p99Ms <= baseline + 20%']";
        simulation.apply("b", spec);
        simulation.until(() -> simulation.kafka.records > 0);
        pod(8, simulation.now, true);
        BenchmarkStatus status = simulation.finish("b");
        assertThat(state()).isEqualTo("Inconclusive ClusterChanged");
        assertThat(status.warnings().get(0).message()).contains("Pod k-0 restarted during the step");

        simulation.apply("b", KAFKA + ", duration: 10s, repeat: 1");
        long before = simulation.kafka.records;
        simulation.until(() -> simulation.kafka.records > before);
        pod(8, simulation.now, true);
        assertThat(simulation.finish("b").history().get(0))
                .extracting(HistoryEntry::phase, HistoryEntry::baseline)
                .containsExactly(Phase.Passed, false);
    }

    /** Whenever the change comes, a status that is Passed after the operator's next look is for the new brokers. */
    @Property(seed = "26", tries = 40)
    void noChangeLeavesAStaleGreen(
            @ForAll @IntRange(max = 30) int changeAt, @ForAll @IntRange(max = 20) int rollSeconds) {
        aSettledCluster();
        simulation.apply("b", GATE + ", repeat: 2, rerun: " + simulation.now);
        simulation.ticks(changeAt);
        wantCpus(4);
        for (int second = 0; second < 120; second++) {
            if (second == rollSeconds) {
                pod(4, simulation.now, true);
            }
            simulation.tick();
            BenchmarkStatus status = simulation.status("b");
            if (status.phase() == Phase.Passed) {
                assertThat(status.run().startTime())
                        .isAfterOrEqualTo(simulation.now.minusSeconds(second - rollSeconds + 1L));
            }
        }
        assertThat(state()).isEqualTo("Passed ThresholdsMet");
    }

    @Test
    void anOperatorWithoutTheRightSaysSoAndRefusesToGate() {
        simulation.forbiddenResources.add("statefulsets");
        simulation.apply("b", KAFKA);
        assertThat(simulation.finish("b").warnings())
                .extracting(Notice::message)
                .anyMatch(text -> text.contains("may not read statefulsets"));
        assertThat(state()).isEqualTo("Passed ThresholdsMet");
        simulation.apply("b", GATE);
        simulation.finish("b");
        assertThat(state()).isEqualTo("Error ClusterNotVisible");
        simulation.forbiddenResources.clear();
        simulation.until(() -> simulation.status("b").phase() == Phase.Passed);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                GATE + ", search: {maxRate: 5000} | would overload the cluster unasked",
                "rerunOn: [ClusterChange] | needs kafka.strimzi or kafka.brokerPods",
                "kafka: {bootstrapServers: 'a:1', settleTimeout: 1m} | needs kafka.strimzi or kafka.brokerPods"
            })
    void whatCannotFollowAClusterIsRefused(String spec, String message) {
        simulation.apply("b", spec);
        assertThat(simulation.finish("b").message()).contains(message);
        simulation.ticks(10);
        assertThat(simulation.status("b").run().number()).isEqualTo(1);
    }
}
