package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.StatusBuilder;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.FinalReport;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.StepStatus;
import io.kafkabench.core.run.CleaningUp;
import io.kafkabench.operator.cluster.StoredBenchmark;
import io.kafkabench.operator.sim.FakeWorker;
import io.kafkabench.operator.sim.World;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class WorkerFaultTest {
    private final World world = new World();

    private void running() {
        world.apply("b", "workers: {count: 2}, duration: 5m");
        world.until(() -> world.kafka.records >= 3000);
    }

    private Duration untilOutcome() {
        return world.until(() -> world.status("b").phase().isOutcome());
    }

    @Test
    void aWorkerOutOfMemoryEndsTheRunWithTheFiguresSoFar() {
        running();
        world.workers.get(1).exit(137, "OOMKilled", null);
        assertThat(untilOutcome()).isLessThanOrEqualTo(Duration.ofSeconds(3));

        BenchmarkStatus status = world.finish("b");
        assertThat(status.phase()).isEqualTo(Phase.Error);
        assertThat(status.message()).startsWith("Worker 1: It ran out of memory");
        assertThat(status.results().partial()).isTrue();
        assertThat(status.results().produce())
                .extracting(Produce::records, Produce::recordsPerSecond)
                .containsExactly(world.kafka.records, 1000.0);
        assertThat(world.workers).hasSize(2);
        assertThat(world.kafka.topics).isEmpty();
    }

    @Test
    void theFirstCauseIsNamedAndACleanUpJobStandsInForWorkerZero() {
        running();
        world.operatorRuns = false;
        world.workers.get(1).exit(3, "Error", null);
        world.tick();
        world.workers.get(0).exit(137, "Error", null);
        world.operatorRuns = true;

        assertThat(world.finish("b").reason()).isEqualTo("WorkerOutOfMemory");
        assertThat(world.workers.get(2).job.getMetadata().getOwnerReferences()).isEmpty();
        assertThat(world.kafka.topics).isEmpty();
    }

    @Test
    void aSilentWorkerEndsTheRunWithinNinetySeconds() {
        running();
        world.workers.get(0).silent = true;
        assertThat(untilOutcome()).isBetween(Duration.ofSeconds(60), Duration.ofSeconds(75));
        assertThat(world.finish("b").reason()).isEqualTo("WorkerSilent");
        assertThat(world.status("b").warnings())
                .as("it may yet write")
                .extracting(Notice::reason)
                .contains("CleanUpIncomplete");
        assertThat(world.kafka.topics).isEmpty();
    }

    @Test
    void minutesWithoutTheApiServerAreNoOnesSilence() {
        running();
        world.operatorRuns = false;
        world.workers.forEach(worker -> worker.silent = true);
        world.ticks(100);
        world.operatorRuns = true;
        world.ticks(10);
        world.workers.forEach(worker -> worker.silent = false);
        assertThat(world.finish("b").phase()).isEqualTo(Phase.Passed);
    }

    static Stream<java.util.function.Consumer<FakeWorker>> badReports() {
        UnaryOperator<byte[]> foreign = bytes ->
                Documents.pack(((ObjectNode) Documents.JSON.valueToTree(Documents.unpack(bytes, FinalReport.class)))
                        .put("runId", "another"));
        return Stream.of(
                worker -> worker.reportText = text -> text.substring(20),
                worker -> worker.reportText = text -> "{\"format\": 1}",
                worker -> worker.reportText = text -> text.replace("\"worker\":1", "\"worker\":0"),
                worker -> worker.reportText = text -> text.replace("\"format\":1", "\"format\":2"),
                worker -> worker.finalBytes = bytes -> null,
                worker -> worker.finalBytes = bytes -> Arrays.copyOf(bytes, 50),
                worker -> worker.finalBytes = foreign);
    }

    @ParameterizedTest
    @MethodSource("badReports")
    void aMissingCorruptOrForeignReportIsNeverPassed(java.util.function.Consumer<FakeWorker> spoil) {
        world.apply("b", "workers: {count: 2}");
        world.until(() -> world.kafka.records > 0);
        spoil.accept(world.workers.get(1));
        assertThat(world.finish("b"))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Error, "BadReport");
    }

    @Test
    void aDeletedControlConfigMapEndsTheRun() {
        running();
        world.remove(world.all(ConfigMap.class).get(0));
        assertThat(world.finish("b").reason()).isEqualTo("RunStateLost");
        assertThat(world.kafka.topics).isEmpty();
    }

    @Test
    void whatCannotBeDeletedIsNamed() {
        running();
        world.kafka.down = true;
        world.workers.get(0).exit(137, "Error", null);
        assertThat(world.finish("b").warnings())
                .extracting(Notice::message)
                .anyMatch(message -> message.contains(
                        "topics " + world.kafka.topics.iterator().next()));
    }

    @Test
    void aCleanUpJobThatNeverStartsIsGivenUpOn() {
        running();
        world.delete("b", true);
        world.until(() -> world.all(Job.class).size() == 1);
        world.all(Job.class).forEach(world::withhold);
        assertThat(world.until(() -> world.all(StoredBenchmark.class).isEmpty()))
                .isBetween(Duration.ofSeconds(100), CleaningUp.DEADLINE.plusSeconds(5));
        assertThat(world.events()).anyMatch(event -> event.startsWith("CleanUpIncomplete"));
    }

    @Test
    void aJobThatIsRefusedIsExplainedAtOnceAndEndsAtTheStartTimeout() {
        world.refuses = Job.class::isInstance;
        world.apply("b", "workers: {startTimeout: 30s}");
        world.ticks(3);
        assertThat(world.status("b").message()).isEqualTo("The API server refuses the run's Job: exceeded quota");
        assertThat(world.events())
                .contains("LaunchRefused: " + world.status("b").message());
        assertThat(untilOutcome()).isEqualTo(Duration.ofSeconds(29));
        assertThat(world.status("b").message()).contains("workers.startTimeout, 30s", "exceeded quota");
    }

    @Test
    void anAdmissionWebhookThatIsDownIsNamedAtOnce() {
        world.refuses = Job.class::isInstance;
        world.refusal = new StatusBuilder()
                .withCode(500)
                .withMessage("Internal error occurred: failed calling webhook \"policy\"")
                .build();
        world.apply("b", "");
        world.ticks(3);
        assertThat(world.status("b").message()).endsWith("failed calling webhook \"policy\"");
    }

    @Test
    void aResultThatCannotBeStoredCostsNoVerdict() {
        world.refuses = object ->
                object instanceof ConfigMap map && !map.getBinaryData().isEmpty();
        world.apply("b", "");
        assertThat(world.finish("b").phase()).isEqualTo(Phase.Passed);
        assertThat(world.status("b").warnings()).extracting(Notice::reason).containsExactly("ResultNotStored");
    }

    @Test
    void anOutageEndsASearchAndIsNotTakenForItsCapacity() {
        world.apply("b", "search: {maxRate: 5000}");
        world.until(() -> world.kafka.records > 0);
        world.workers.get(0).warnings = List.of(Notice.of(Reason.KafkaUnreachable, "Kafka did not answer"));
        BenchmarkStatus status = world.finish("b");
        assertThat(status.reason()).isEqualTo("KafkaUnreachable");
        assertThat(status.steps()).hasSize(1);
        assertThat(status.capacity()).isNull();
    }

    @Test
    void aLostRunKeepsTheStepsThatFinished() {
        world.apply("b", "sweep: [{field: producers.rate, values: [1, 10, 100]}]");
        world.until(() -> world.kafka.records > 10);
        world.workers.get(0).exit(137, "Error", null);
        assertThat(world.finish("b").steps()).extracting(StepStatus::phase).containsExactly(Phase.Passed, Phase.Error);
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
        world.workers.get(1).exit(code, "Error", "an earlier line\nits last line");
        world.until(() -> "Stopping".equals(world.status("b").reason()));
        assertThat(world.finish("b").reason()).isEqualTo(reason);
        assertThat(world.status("b").message()).contains(message);
    }

    @Test
    void aWorkerThatReportsAndNeverFinishesEndsTheRun() {
        running();
        world.workers.get(1).neverFinishes = true;
        assertThat(world.finish("b"))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Error, "RunOverdue");
    }

    @Test
    void aWorkerThatStopsUnaskedIsNeverAPass() {
        running();
        world.workers.get(1).stopsEarly = true;
        assertThat(world.finish("b"))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Inconclusive, "StepIncomplete");
    }

    @Test
    void anEditAndADeletionSayWhatTheyWaitFor() {
        running();
        world.apply("b", "duration: 1m");
        world.until(() -> "PreviousRunStopping".equals(world.status("b").reason()));
        world.until(() -> "Measuring".equals(world.status("b").reason()));
        world.delete("b", false);
        world.until(() -> "Deleted".equals(world.status("b").reason()));
        assertThat(world.status("b").phase()).isEqualTo(Phase.Cancelled);
    }
}
