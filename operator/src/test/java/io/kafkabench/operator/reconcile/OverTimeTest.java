package io.kafkabench.operator.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Event;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.CombinationStatus;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.StepStatus;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.operator.sim.SimulatedCluster;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Tests schedules, the queue, history, baselines and searches. */
class OverTimeTest {
    private static final String GATE = "thresholds: ['ackLatency.p99Ms <= baseline + 20%'], ";

    private final SimulatedCluster simulation = new SimulatedCluster();
    private int runs;

    private BenchmarkStatus runAt(long latencyMicros, String name, String spec) {
        simulation.kafka.latencyMicros = step -> latencyMicros;
        simulation.apply(name, spec + ", rerun: " + runs++);
        return simulation.finish(name);
    }

    @Test
    void aScheduleRunsOncePerTickAndMakesUpOneMissedTick() {
        simulation.apply("b", "schedule: '*/2 * * * *'");
        simulation.ticks(5 * 60);
        assertThat(simulation.status("b").run().number())
                .as("on apply, and at 2 and 4 minutes")
                .isEqualTo(3);
        simulation.now = simulation.now.plus(Duration.ofHours(6)).minusSeconds(50);
        simulation.ticks(100);
        assertThat(simulation.status("b").run().number()).isEqualTo(4);
    }

    @Test
    void anEditedScheduleStartsNoRunForTimesBeforeTheEdit() {
        simulation.apply("b", "");
        simulation.finish("b");
        simulation.now = Instant.parse("2026-06-01T14:00:00Z");
        for (int hour : List.of(2, 3)) {
            simulation.apply("b", "schedule: '0 " + hour + " * * *'");
            simulation.ticks(5);
            assertThat(simulation.status("b").nextRunTime()).isEqualTo("2026-06-02T0" + hour + ":00:00Z");
        }
        assertThat(simulation.status("b").run().number()).isEqualTo(1);

        simulation.now = Instant.parse("2026-06-02T03:30:00Z");
        simulation.apply("b", "schedule: '0 3 * * *', historyLimit: 5");
        assertThat(simulation.finish("b").run().number())
                .as("an edit to another field costs no tick")
                .isEqualTo(2);
    }

    @Test
    void aScheduleThatIsEditedToBeInvalidIsAnError() {
        simulation.apply("b", "schedule: '@daily'");
        simulation.finish("b");
        simulation.apply("b", "schedule: '0 25 * * *'");
        simulation.ticks(10);
        assertThat(simulation.status("b"))
                .extracting(
                        BenchmarkStatus::phase,
                        BenchmarkStatus::reason,
                        status -> status.run().number())
                .containsExactly(Phase.Error, "InvalidSpec", 2);
        assertThat(simulation.workers).hasSize(1);
    }

    @Test
    void aRunLongerThanItsPeriodNeverOverlapsTheNext() {
        simulation.apply("b", "schedule: '* * * * *', duration: 150s");
        simulation.ticks(400);
        assertThat(simulation.status("b").history())
                .extracting(HistoryEntry::phase)
                .containsExactly(Phase.Passed, Phase.Passed);
        assertThat(simulation.kafka.runsOverlapped()).isFalse();
    }

    @Test
    void runsOnOneClusterAreQueuedInOrderOfArrival() {
        simulation.staleness = () -> 1;
        simulation.apply("secret-team", "payroll", "");
        simulation.apply("z", "");
        simulation.ticks(3);
        simulation.apply("a", "");
        simulation.ticks(3);
        assertThat(simulation.status("z"))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Queued, "WaitingForTurn");
        assertThat(Documents.write(simulation.status("z"))
                        + simulation.all(Event.class).stream()
                                .filter(event ->
                                        event.getMetadata().getNamespace().equals("default"))
                                .toList())
                .doesNotContain("secret-team", "payroll");

        assertThat(simulation.finish("a").run().startTime())
                .isAfter(simulation.status("z").run().completionTime());
        assertThat(simulation.kafka.runsOverlapped()).isFalse();
    }

    @Test
    void allowAndAnotherKeyDoNotWait() {
        simulation.apply("a", "");
        simulation.apply("b", "concurrency: Allow");
        simulation.apply("c", "concurrencyKey: other");
        simulation.finish("c");
        assertThat(simulation.kafka.writers.values()).allMatch(runs -> runs.size() == 3);
    }

    @Test
    void slowDriftShowsAgainstTheFirstPassedRunsWhichAreNeverPruned() {
        assertThat(runAt(100, "b", GATE + "historyLimit: 2").thresholds().get(0).outcome())
                .isEqualTo(ThresholdResult.Outcome.Skipped);
        LongStream.of(100, 100, 100, 100, 105, 110).forEach(micros -> runAt(micros, "b", GATE + "historyLimit: 2"));
        assertThat(runAt(115, "b", GATE + "historyLimit: 2").phase()).isEqualTo(Phase.Passed);
        BenchmarkStatus drifted = runAt(125, "b", GATE + "historyLimit: 2");

        assertThat(drifted.message())
                .isEqualTo(
                        "Missed ackLatency.p99Ms <= baseline + 20%: ackLatency.p99Ms is 0.125ms, a change of +25% from the baseline, over 4 rounds");
        assertThat(drifted.history())
                .extracting(HistoryEntry::number, HistoryEntry::baseline)
                .containsExactly(
                        tuple(9, false),
                        tuple(8, false),
                        tuple(5, true),
                        tuple(4, true),
                        tuple(3, true),
                        tuple(2, true),
                        tuple(1, true));
        assertThat(simulation.all(ConfigMap.class).stream()
                        .map(map -> map.getMetadata().getName())
                        .filter(name -> name.endsWith("-result")))
                .containsExactlyInAnyOrderElementsOf(drifted.history().stream()
                        .map(HistoryEntry::resultConfigMap)
                        .toList());
    }

    @Test
    void anEditThatIsRevertedKeepsTheBaseline() {
        String spec = GATE + "historyLimit: 2";
        LongStream.of(100, 110, 115).forEach(micros -> runAt(micros, "b", spec));
        runAt(100, "b", spec + ", records: {size: 9}");
        assertThat(runAt(135, "b", spec).thresholds().get(0).reference())
                .as("the geometric mean of the three")
                .isCloseTo(0.1082, within(0.0005));
    }

    @Test
    void theLatestPassedRunStaysInTheHistoryAfterFailures() {
        LongStream.of(100, 110, 500, 600).forEach(micros -> runAt(micros, "old", GATE + "historyLimit: 1"));
        assertThat(runAt(200, "new", GATE + "baseline: {benchmark: old}")
                        .thresholds()
                        .get(0)
                        .limit())
                .isEqualTo(0.132);
    }

    @Test
    void aSweepSaysThatItsRuleOnTheBaselineWasSkipped() {
        assertThat(runAt(100, "b", GATE + "sweep: [{field: records.size, values: [1, 2]}]")
                        .message())
                .isEqualTo("All 4 steps passed; 1 rule skipped, since this run is the first and becomes the baseline");
    }

    @Test
    void aBaselineWhoseResultIsGoneIsAnErrorBeforeAnyLoad() {
        String first = runAt(100, "b", GATE + "repeat: 1").run().resultConfigMap();
        simulation.remove(simulation.get(ConfigMap.class, "default", first).orElseThrow());
        long written = simulation.kafka.records;
        BenchmarkStatus status = runAt(200, "b", GATE + "repeat: 1");
        assertThat(status)
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Error, "BaselineMissing");
        assertThat(simulation.kafka.records).isEqualTo(written);
        assertThat(runAt(200, "b", GATE + "baseline: {reset: 1}").phase()).isEqualTo(Phase.Passed);
    }

    @Test
    void aRepeatIsComparedWithOneRepeatOfTheBaseline() {
        String spec = "repeat: 3, thresholds: ['produce.records == baseline']";
        runAt(100, "b", spec);
        assertThat(runAt(101, "b", spec).thresholds().get(0))
                .extracting(ThresholdResult::measured, ThresholdResult::limit, ThresholdResult::outcome)
                .containsExactly(4000.0, 4000.0, ThresholdResult.Outcome.Passed);
    }

    @Test
    void anotherBenchmarksWorkloadIsFlaggedWithItsDifference() {
        assertThat(runAt(100, "new", GATE + "baseline: {benchmark: old}"))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Error, "BaselineMissing");
        assertThat(simulation.workers).isEmpty();
        runAt(100, "old", "records: {size: 100}");
        BenchmarkStatus status = runAt(200, "new", GATE + "baseline: {benchmark: old}, records: {size: 200}");
        assertThat(status.phase()).isEqualTo(Phase.Failed);
        assertThat(status.warnings().get(0).message()).endsWith("records.size was 100, is 200");
    }

    @Test
    void aFailedStepDoesNotStopTheRest() {
        simulation.kafka.latencyMicros =
                step -> step.workloads().get(0).records().size();
        simulation.apply(
                "b",
                "thresholds: ['ackLatency.p99Ms < 0.1'], sweep: [{field: records.size, values: [200, 50]}], repeat: 2");
        BenchmarkStatus status = simulation.finish("b");
        assertThat(status.steps())
                .extracting(StepStatus::phase)
                .containsExactlyInAnyOrder(Phase.Failed, Phase.Failed, Phase.Passed, Phase.Passed);
        assertThat(status.combinations())
                .extracting(CombinationStatus::name, CombinationStatus::phase)
                .containsExactly(tuple("size=200", Phase.Failed), tuple("size=50", Phase.Passed));
        assertThat(status.reason()).isEqualTo("StepsFailed");
        assertThat(status.message())
                .isEqualTo("2 of 4 steps did not pass. At size=200: Missed ackLatency.p99Ms < 0.1 (measured 0.2)");
        assertThat(simulation.workers).hasSize(1);
    }

    @Test
    void aSweptSearchGivesEachCombinationItsCapacityAndAbortsOverloadedSteps() {
        simulation.kafka.capacity = 40_000;
        simulation.kafka.latencyMicros = step ->
                step.workloads().get(0).records().size() == 200
                                && step.timeline().spans().get(0).rate() > 25_000
                        ? 90_000
                        : 1000;
        simulation.apply(
                "b",
                "duration: 20s, search: {maxRate: 1000000}, thresholds: ['ackLatency.p99Ms < 50', 'capacity.recordsPerSecond >= 30000'], sweep: [{field: records.size, values: [100, 200]}]");
        simulation.until(() -> simulation.status("b").steps() != null);
        assertThat(simulation.kafka.records).isLessThan(8 * 40_000);

        BenchmarkStatus status = simulation.finish("b");
        Capacity capped = status.combinations().get(0).capacity();
        assertThat(capped.recordsPerSecond()).isBetween(40_000 / 1.05, 40_000.0);
        assertThat(capped.limitedBy()).startsWith("producers reached 40,000 of");
        assertThat(status.combinations().get(1).capacity().recordsPerSecond()).isBetween(25_000 / 1.05, 25_000.0);
        assertThat(status.message())
                .startsWith("1 of 2 searches did not pass. At size=200: Missed capacity.recordsPerSecond >= 30000");
    }

    @Test
    void aSearchSaysWhenItsRangeWasWrong() {
        simulation.kafka.capacity = 500;
        simulation.apply("b", "search: {minRate: 10, maxRate: 100}");
        assertThat(simulation.finish("b").message())
                .isEqualTo(
                        "Capacity is at least 100 records/s, held for 4s, a lower bound: search.maxRate passed, so raise it to find the limit");
        simulation.apply("b", "search: {maxRate: 5000}");
        assertThat(simulation.finish("b"))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::message)
                .containsExactly(
                        Phase.Failed, "Even 1,000 records/s did not hold: producers reached 500 of 1,000 records/s");
    }

    @Test
    void aStatusOfManyStepsStaysUnderItsLimit() {
        simulation.apply(
                "b",
                "duration: 1s, thresholds: ['ackLatency.p99Ms < 0.5'], sweep: [{field: producers.config.client.id, values: "
                        + IntStream.range(0, 90)
                                .mapToObj(i -> "x".repeat(300) + i)
                                .toList() + "}]");
        BenchmarkStatus status = simulation.finish("b");
        assertThat(Documents.write(status).length()).isBetween(48 * 1024, 64 * 1024);
        assertThat(status.steps().size() + status.stepsOmitted()).isEqualTo(90);
    }

    @Test
    void aScheduleRunsInItsTimeZone() {
        simulation.apply("b", "schedule: '0 12 * * *', timeZone: Asia/Tokyo");
        assertThat(simulation.finish("b").nextRunTime()).isEqualTo("2026-06-01T03:00:00Z");
    }

    @Test
    void aSearchWhoseStepsKeepDisagreeingIsInconclusive() {
        // Each rate passes only the first time that it is tried.
        Map<Double, Integer> firstTried = new HashMap<>();
        simulation.kafka.latencyMicros = step ->
                firstTried.computeIfAbsent(step.timeline().spans().get(0).rate(), rate -> step.index()) == step.index()
                        ? 1000
                        : 9000;
        simulation.apply("b", "duration: 1s, thresholds: ['ackLatency.p99Ms < 5'], search: {maxRate: 1000000}");
        assertThat(simulation.finish("b"))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Inconclusive, "SearchUnsettled");
    }

    @Test
    void anyChangeOfResetStartsANewBaselineEvenAChangeBack() {
        SimulatedCluster cluster = new SimulatedCluster();
        List<String> outcomes = new ArrayList<>();
        List<String> resets = Arrays.asList("null", "null", "a", "a", "null", "null");
        long[] latencies = {1000, 2000, 2000, 2100, 4000, 9000};
        for (int run = 0; run < latencies.length; run++) {
            long micros = latencies[run];
            cluster.kafka.latencyMicros = plan -> micros;
            cluster.apply(
                    "b",
                    "thresholds: ['ackLatency.p99Ms <= baseline + 20%'], rerun: " + run + ", baseline: {reset: "
                            + resets.get(run) + "}");
            BenchmarkStatus status = cluster.finish("b");
            outcomes.add(status.phase() + " "
                    + status.history().stream()
                            .filter(HistoryEntry::baseline)
                            .map(HistoryEntry::number)
                            .toList());
        }
        assertThat(outcomes)
                .containsExactly("Passed [1]", "Failed [1]", "Passed [3]", "Passed [4, 3]", "Passed [5]", "Failed [5]");
    }
}
