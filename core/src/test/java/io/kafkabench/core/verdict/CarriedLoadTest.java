package io.kafkabench.core.verdict;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Lag;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.ResultsBuilder;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.StepResultBuilder;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.StepStatus;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.core.Specs;
import io.kafkabench.core.merge.RepeatMerger;
import io.kafkabench.core.sim.Conditions;
import io.kafkabench.core.sim.SimulatedRun;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the default thresholds, and whom a miss is put down to, on loads whose every record is simulated. */
class CarriedLoadTest {
    private static final String LOAD =
            "producers: {rate: 100}, topic: {partitions: 1}, duration: 10s, drainTimeout: 60s";
    private static final String TWO =
            "duration: 10s, drainTimeout: 60s, workloads: [{name: a, producers: {rate: 500}}, {name: b, producers: {rate: 4}}]";

    private final SimulatedRun run = new SimulatedRun();

    /** Only the last workload meets the conditions. */
    private BenchmarkStatus run(String spec, Consumer<Conditions> change) {
        return run.run(spec, (plan, workload) -> {
            Conditions conditions = new Conditions();
            if (workload.index() == plan.workloads().size() - 1) {
                change.accept(conditions);
            }
            return conditions;
        });
    }

    @Test
    void aRunHasFourThresholdsByDefault() {
        assertThat(run(LOAD, each -> {}).thresholds())
                .extracting(ThresholdResult::rule)
                .containsExactly(
                        "produce.failed <= 0",
                        "delivery.lost <= 0",
                        "produce.rateRatio >= 99%",
                        "delivery.unread <= 0");
    }

    @ParameterizedTest
    @CsvSource({
        "produce.recordsPerSecond >= 70, Passed",
        "produce.bytesPerSecond > 1, Passed",
        "produce.unsent <= 1%, Passed",
        "produce.failed <= 1%, Passed",
        "produce.records > 1, Failed",
        "delivery.unread <= 5, Failed"
    })
    void aThresholdOnTheSameThingReplacesTheDefaultRate(String rule, Phase expected) {
        assertThat(run(LOAD + ", thresholds: ['" + rule + "']", each -> each.kafkaShare = 0.8)
                        .phase())
                .isEqualTo(expected);
    }

    @Test
    void aSmallWorkloadCannotFallBehindUnseenAndIsNamed() {
        BenchmarkStatus status =
                run(TWO + ", thresholds: ['workloads.a.produce.recordsPerSecond > 1']", each -> each.kafkaShare = 0.5);
        assertThat(status.message())
                .isEqualTo("Missed workloads.b.produce.rateRatio >= 99% (the producers reached 2 of 4 records/s)");
        assertThat(status.bottleneck().message()).startsWith("Workload b: ");
    }

    @Test
    void aMissOnTheTotalsIsPutDownToTheWorkloadThatCausedIt() {
        assertThat(run(TWO + ", thresholds: ['ackLatency.maxMs < 100']", each -> each.latencyMs = 300)
                        .bottleneck()
                        .message())
                .startsWith("Workload b: ");
    }

    @Test
    void aQuotaThatThrottlesOneWorkloadExplainsAnother() {
        assertThat(run.run(TWO, (plan, workload) -> {
                            Conditions conditions = new Conditions();
                            conditions.throttleMs = workload.index() == 0 ? 900 : 0;
                            conditions.kafkaShare = workload.index() == 0 ? 2 : 0.5;
                            return conditions;
                        })
                        .bottleneck()
                        .kind())
                .isEqualTo(BottleneckKind.Quota);
    }

    @ParameterizedTest
    @CsvSource({"2, 6, 1", "9, 11, 1", "6, 13, 0.6"})
    void anOutageIsAShortfallOnlyIfTheProducersDidNotMakeUpForIt(double from, double to, double ratio) {
        assertThat(run(LOAD, each -> each.outage = new Conditions.Span(from, to - 0.1))
                        .results()
                        .produce()
                        .rateRatio())
                .isCloseTo(ratio, within(0.002));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0s", "1s", "10s"})
    void aLatencyOfSecondsIsNoShortfall(String warmup) {
        assertThat(run(LOAD + ", warmup: " + warmup, each -> each.latencyMs = 3000)
                        .results()
                        .produce())
                .extracting(Produce::rateRatio, Produce::recordsPerSecond)
                .containsExactly(1.0, 100.0);
    }

    @Test
    void theWarmUpsLateRecordsDoNotRaiseARateAboveWhatWasOffered() {
        Results results =
                run(LOAD, each -> each.outage = new Conditions.Span(-3, 0.5)).results();
        assertThat(List.of(
                        results.produce().recordsPerSecond(),
                        results.consume().recordsPerSecond(),
                        results.produce().bytesPerSecond() / 1024))
                .containsOnly(100.0);
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 2000})
    void aPausedWorkerIsNotKafkasFault(int limitMs) {
        BenchmarkStatus status = run(
                LOAD + ", thresholds: ['ackLatency.p99Ms < " + limitMs + "']",
                each -> each.workerPause = new Conditions.Span(3, 7));
        assertThat(status.reason()).isEqualTo("GeneratorLimited");
        assertThat(status.bottleneck().kind()).isEqualTo(BottleneckKind.Generator);
    }

    @Test
    void aShortPauseDoesNotExcuseALongOutage() {
        BenchmarkStatus status = run(LOAD + ", thresholds: ['ackLatency.p99Ms < 100']", each -> {
            each.workerPause = new Conditions.Span(1, 1.5);
            each.outage = new Conditions.Span(3, 7);
        });
        assertThat(status.phase()).isEqualTo(Phase.Failed);
        assertThat(status.bottleneck().message()).contains("acknowledged nothing for 4s");
    }

    @Test
    void aPhaseIsNotJudgedByTheUnreadRecordsOfAnother() {
        String spec =
                "producers: {rate: 100}, warmup: 0s, drainTimeout: 1s, phases: [{name: calm, duration: 2s}, {name: rest, duration: 8s}], thresholds: ['phases.calm.endToEndLatency.p99Ms < 5000', 'phases.rest.endToEndLatency.p99Ms < 50000']";
        assertThat(run(spec, each -> each.consumerShare = 0.5).thresholds().subList(0, 2))
                .extracting(ThresholdResult::outcome)
                .containsExactly(ThresholdResult.Outcome.Passed, ThresholdResult.Outcome.Failed);
    }

    @Test
    void aPipelineThatLacksOnlyItsLastRecordsHasLostNone() {
        BenchmarkStatus status = run(
                "producers: {rate: 2}, warmup: 0s, duration: 15s, drainTimeout: 1s, consumers: {source: {topics: [out]}}",
                each -> each.consumerShare = 0.6);
        assertThat(status.phase()).isEqualTo(Phase.Inconclusive);
        assertThat(status.results().delivery())
                .extracting(Delivery::lost, Delivery::unread)
                .containsExactly(0L, 10L);
    }

    @Test
    void aWarningNamesEveryStepThatHadItAndMarksTheirRows() {
        BenchmarkStatus status = run.run(LOAD + ", repeat: 3", (plan, workload) -> {
            Conditions conditions = new Conditions();
            conditions.throttleMs = plan.index() == 1 ? 0 : 10;
            return conditions;
        });
        assertThat(status.warnings())
                .singleElement()
                .extracting(Notice::message)
                .asString()
                .contains("At repeat=1", "2 steps", "repeat=3");
        assertThat(status.steps())
                .extracting(StepStatus::warnings)
                .containsExactly(List.of("BrokerThrottled"), null, List.of("BrokerThrottled"));
    }

    @Test
    void aLossInOneRepeatKeepsTheMergedRatioUnderOne() {
        RepeatMerger repeats = new RepeatMerger();
        run(LOAD, each -> {});
        StepResult step = run.steps.get(0);
        BiFunction<Double, Double, StepResult> with = (ratio, drain) -> StepResultBuilder.builder(step)
                .results(ResultsBuilder.builder(step.results())
                        .delivery(new Delivery(ratio, 0L, 0, 0L, 0, null))
                        .lag(new Lag(5000, 0, drain, null))
                        .build())
                .build();
        Stream.of(with.apply(1.0, 2.0), with.apply(1.0, 2.0), with.apply(0.999999, null))
                .forEach(repeats::add);
        assertThat(repeats.results().delivery().ratio()).isLessThan(1);
        assertThat(repeats.results().lag().drainSeconds())
                .as("one repeat never drained")
                .isNull();
    }

    @Test
    void aRuleOnTheBaselineIsSkippedOnlyByTheRunThatCreatesIt() {
        String gate = LOAD + ", thresholds: ['ackLatency.p99Ms <= baseline + 20%']";
        assertThat(run(gate + ", baseline: {benchmark: nigthly}", each -> {}))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Error, "BaselineMissing");
        assertThat(run.steps).as("no load was sent").isEmpty();
        assertThat(run(gate, each -> {}).phase()).isEqualTo(Phase.Passed);
        run.baseline = List.of(run.result);
        assertThat(run(TWO + ", thresholds: ['workloads.a.ackLatency.p99Ms <= baseline']", each -> {})
                        .message())
                .contains("the baseline has no value for it");
    }

    @Test
    void aBaselineThatGoesAwayDuringTheRunPassesNothing() {
        String gate = LOAD + ", baseline: {benchmark: other}, thresholds: ['ackLatency.p99Ms <= baseline + 20%']";
        run(LOAD, each -> {});
        run.baseline = List.of(run.result);
        assertThat(run(gate, each -> run.baseline = List.of()))
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Inconclusive, "BaselineMissing");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        phases: [{name: a, duration: 3s}, {name: b, duration: 3s, rate: 50, rampTo: 100}], thresholds: [phases.b.produce.recordsPerSecond >= 100] | offers only 75
        thresholds: [produce.recordsPerSecond > 1000]                               | offers only 1,000
        consumers: {groups: 2}, thresholds: [consume.records >= 60001]              | offers only 60,000
        thresholds: [delivery.ratio >= 99]                                          | a ratio is at most 1
        thresholds: [delivery.lost < 0]                                             | no metric is below 0
        search: {maxRate: 5000}, thresholds: [capacity.recordsPerSecond >= 6000]    | search.maxRate
        sweep: [{field: producers.rate, values: [900, 9]}], thresholds: [produce.recordsPerSecond >= 100] | at rate=9
        search: {maxRate: 4000}, workloads: [{name: a, duration: 8s}, {name: b, startAfter: 8s, duration: 8s}] | start and end together
        """)
    void whatThePlanCannotReachIsRefused(String spec, String message) {
        assertThatThrownBy(() -> Specs.planner(spec).plan(0)).hasMessageContaining(message);
    }
}
