package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.StatusBuilder;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.StepStatus;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.sim.FakeWorker;
import io.kafkabench.operator.sim.SimulatedCluster;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.report.Protocol;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class WorkerFaultTest {
    private final SimulatedCluster simulation = new SimulatedCluster();

    private void running() {
        simulation.apply("b", "workers: {count: 2}, duration: 5m");
        simulation.until(() -> simulation.kafka.records >= 3000);
    }

    private Duration untilOutcome() {
        return simulation.until(() -> simulation.status("b").phase().isOutcome());
    }

    @Test
    void aWorkerOutOfMemoryEndsTheRunWithTheMetricsSoFar() {
        running();
        simulation.workers.get(1).exit(137, "OOMKilled", null);
        assertThat(untilOutcome()).isLessThanOrEqualTo(Duration.ofSeconds(3));

        BenchmarkStatus status = simulation.finish("b");
        assertThat(status.phase()).isEqualTo(Phase.Error);
        assertThat(status.message()).startsWith("Worker 1: It ran out of memory");
        assertThat(status.results().partial()).isTrue();
        assertThat(status.results().produce())
                .extracting(Produce::records, Produce::recordsPerSecond)
                .containsExactly(simulation.kafka.records, 1000.0);
        assertThat(simulation.workers).hasSize(2);
        assertThat(simulation.kafka.topics).isEmpty();
    }

    @Test
    void theFirstCauseIsNamedAndACleanUpJobReplacesWorkerZero() {
        running();
        simulation.operatorRuns = false;
        simulation.workers.get(1).exit(3, "Error", null);
        simulation.tick();
        simulation.workers.get(0).exit(137, "Error", null);
        simulation.operatorRuns = true;

        assertThat(simulation.finish("b").reason()).isEqualTo("WorkerOutOfMemory");
        assertThat(simulation.workers.get(2).job.getMetadata().getOwnerReferences())
                .isEmpty();
        assertThat(simulation.kafka.topics).isEmpty();
    }

    @Test
    void aSilentWorkerEndsTheRunWithinNinetySeconds() {
        running();
        simulation.workers.get(0).silent = true;
        assertThat(untilOutcome()).isBetween(Duration.ofSeconds(60), Duration.ofSeconds(75));
        assertThat(simulation.finish("b").reason()).isEqualTo("WorkerSilent");
        assertThat(simulation.status("b").warnings())
                .as("it may yet write")
                .extracting(Notice::reason)
                .contains("CleanUpIncomplete");
        assertThat(simulation.kafka.topics).isEmpty();
    }

    @Test
    void anApiServerOutageDoesNotCountAsASilentWorker() {
        running();
        simulation.operatorRuns = false;
        simulation.workers.forEach(worker -> worker.silent = true);
        simulation.ticks(100);
        simulation.operatorRuns = true;
        simulation.ticks(10);
        simulation.workers.forEach(worker -> worker.silent = false);
        assertThat(simulation.finish("b").phase()).isEqualTo(Phase.Passed);
    }

    static Stream<Consumer<FakeWorker>> badReports() {
        UnaryOperator<byte[]> foreign = bytes ->
                Documents.pack(((ObjectNode) Documents.parse(Documents.unpack(bytes))).put("runId", "another"));
        return Stream.of(
                worker -> worker.reportText = text -> text.substring(20),
                worker -> worker.reportText = text -> "{\"protocol\": " + Protocol.VERSION + "}",
                worker -> worker.reportText = text -> text.replace("\"worker\":1", "\"worker\":0"),
                worker -> worker.reportText = text -> text.replace("\"protocol\":", "\"protocol\":9"),
                worker -> worker.finalBytes = bytes -> null,
                worker -> worker.finalBytes = bytes -> Arrays.copyOf(bytes, 50),
                worker -> worker.finalBytes = foreign);
    }

    @ParameterizedTest
    @MethodSource("badReports")
    void aMissingCorruptOrForeignReportIsNeverPassed(Consumer<FakeWorker> corrupt) {
        simulation.apply("b", "workers: {count: 2}");
        simulation.until(() -> simulation.kafka.records > 0);
        corrupt.accept(simulation.workers.get(1));
        assertThat(simulation.finish("b"))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Error, "BadReport");
    }

    @Test
    void aDeletedControlConfigMapEndsTheRun() {
        running();
        simulation.remove(simulation.all(ConfigMap.class).get(0));
        assertThat(simulation.finish("b").reason()).isEqualTo("RunStateLost");
        assertThat(simulation.kafka.topics).isEmpty();
    }

    @Test
    void whatCannotBeDeletedIsNamed() {
        running();
        simulation.kafka.down = true;
        simulation.workers.get(0).exit(137, "Error", null);
        assertThat(simulation.finish("b").warnings())
                .extracting(Notice::message)
                .anyMatch(message -> message.contains(
                        "topics " + simulation.kafka.topics.iterator().next()));
    }

    @Test
    void aCleanUpJobThatNeverStartsIsGivenUpOn() {
        running();
        simulation.delete("b", true);
        simulation.until(() -> simulation.all(Job.class).size() == 1);
        simulation.all(Job.class).forEach(simulation::withhold);
        assertThat(simulation.until(() -> simulation.all(StoredBenchmark.class).isEmpty()))
                .isBetween(Duration.ofSeconds(100), RunPlan.CLEAN_UP_DEADLINE.plusSeconds(5));
        assertThat(simulation.events()).anyMatch(event -> event.startsWith("CleanUpIncomplete"));
    }

    @Test
    void aJobThatIsRefusedIsExplainedAtOnceAndEndsAtTheStartTimeout() {
        simulation.refuses = Job.class::isInstance;
        simulation.apply("b", "workers: {startTimeout: 30s}");
        simulation.ticks(3);
        assertThat(simulation.status("b").message()).isEqualTo("The API server refuses the run's Job: exceeded quota");
        assertThat(simulation.events())
                .contains("LaunchRefused: " + simulation.status("b").message());
        assertThat(untilOutcome()).isEqualTo(Duration.ofSeconds(29));
        assertThat(simulation.status("b").message()).contains("workers.startTimeout, 30s", "exceeded quota");
    }

    @Test
    void anAdmissionWebhookThatIsDownIsNamedAtOnce() {
        simulation.refuses = Job.class::isInstance;
        simulation.refusal = new StatusBuilder()
                .withCode(500)
                .withMessage("Internal error occurred: failed calling webhook \"policy\"")
                .build();
        simulation.apply("b", "");
        simulation.ticks(3);
        assertThat(simulation.status("b").message()).endsWith("failed calling webhook \"policy\"");
    }

    @Test
    void aResultThatCannotBeStoredDoesNotChangeTheVerdict() {
        simulation.refuses = object ->
                object instanceof ConfigMap map && !map.getBinaryData().isEmpty();
        simulation.apply("b", "");
        assertThat(simulation.finish("b").phase()).isEqualTo(Phase.Passed);
        assertThat(simulation.status("b").warnings()).extracting(Notice::reason).containsExactly("ResultNotStored");
    }

    @Test
    void anOutageEndsASearchAndIsNotTakenForItsCapacity() {
        simulation.apply("b", "search: {maxRate: 5000}");
        simulation.until(() -> simulation.kafka.records > 0);
        simulation.workers.get(0).warnings = List.of(new Finding(Reason.KafkaUnreachable, "Kafka did not answer"));
        BenchmarkStatus status = simulation.finish("b");
        assertThat(status.reason()).isEqualTo("KafkaUnreachable");
        assertThat(status.steps()).hasSize(1);
        assertThat(status.capacity()).isNull();
    }

    @Test
    void aLostRunKeepsTheStepsThatFinished() {
        simulation.apply("b", "sweep: [{field: producers.rate, values: [1, 10, 100]}]");
        simulation.until(() -> simulation.kafka.records > 10);
        simulation.workers.get(0).exit(137, "Error", null);
        assertThat(simulation.finish("b").steps())
                .extracting(StepStatus::phase)
                .containsExactly(Phase.Passed, Phase.Error);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1 | WorkerFailed | exited with code 1 before its work was done: its last line",
                "143 | WorkerLost | killed by signal 15"
            })
    void aWorkerThatExitsIsNamedWithItsCause(int code, String reason, String message) {
        running();
        simulation.workers.get(1).exit(code, "Error", "an earlier line\nits last line");
        simulation.until(() -> "Stopping".equals(simulation.status("b").reason()));
        assertThat(simulation.finish("b").reason()).isEqualTo(reason);
        assertThat(simulation.status("b").message()).contains(message);
    }

    @Test
    void aWorkerThatReportsAndNeverFinishesEndsTheRun() {
        running();
        simulation.workers.get(1).neverFinishes = true;
        assertThat(simulation.finish("b"))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Error, "RunOverdue");
    }

    @Test
    void aWorkerThatStopsEarlyMakesTheRunInconclusive() {
        running();
        simulation.workers.get(1).stopsEarly = true;
        assertThat(simulation.finish("b"))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Inconclusive, "StepIncomplete");
    }

    @Test
    void anEditAndADeletionSayWhatTheyWaitFor() {
        running();
        simulation.apply("b", "duration: 1m");
        simulation.until(
                () -> "PreviousRunStopping".equals(simulation.status("b").reason()));
        simulation.until(() -> "Measuring".equals(simulation.status("b").reason()));
        simulation.delete("b", false);
        simulation.until(() -> "Deleted".equals(simulation.status("b").reason()));
        assertThat(simulation.status("b").phase()).isEqualTo(Phase.Cancelled);
    }
}
