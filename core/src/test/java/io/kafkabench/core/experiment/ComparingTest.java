package io.kafkabench.core.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Change;
import io.kafkabench.api.status.Choice;
import io.kafkabench.api.status.CombinationStatus;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.core.Specs;
import io.kafkabench.core.sim.Conditions;
import io.kafkabench.core.sim.NoisyRuns;
import io.kafkabench.core.sim.SimulatedRun;
import io.kafkabench.protocol.plan.StepPlan;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparingTest {
    private static final String LOAD = NoisyRuns.LOAD + "drainTimeout: 2s, ";
    private static final String AB = "variants: [{name: a}, {name: b}], ";
    private static final String RULE = "thresholds: ['ackLatency.p99Ms <= variants.a + 20%']";
    private static final String CHOOSE = "choose: {lowest: ackLatency.p99Ms}";
    private final SimulatedRun run = new SimulatedRun();

    private BenchmarkStatus run(String spec, BiConsumer<StepPlan, Conditions> change) {
        run.steps.clear();
        return run.run(LOAD + spec, (plan, workload) -> {
            Conditions conditions = new Conditions();
            conditions.latencyMs = 100;
            change.accept(plan, conditions);
            return conditions;
        });
    }

    private static BiConsumer<StepPlan, Conditions> inB(Consumer<Conditions> change) {
        return (plan, conditions) -> {
            if (plan.target() == 1) {
                change.accept(conditions);
            }
        };
    }

    private static String ending(BenchmarkStatus status) {
        return status.phase() + " " + status.reason();
    }

    @Test
    void eachRoundRunsEveryCandidateOnceAndTheNextReversesIt() {
        run(AB + "sweep: [{field: records.seed, values: [1, 2, 3]}]", (plan, conditions) -> {});
        List<Integer> order = run.steps.stream().map(StepResult::combination).toList();

        assertThat(order).hasSize(24);
        assertThat(order.subList(0, 6))
                .containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5)
                .isNotEqualTo(order.subList(12, 18));
        assertThat(IntStream.range(0, 6).mapToObj(i -> order.get(11 - i))).isEqualTo(order.subList(0, 6));
        assertThat(run.result.combinations().get(4).name()).isEqualTo("b, seed=2");
    }

    @Test
    void aRuleGivesTheReferenceAndTheChange() {
        BenchmarkStatus status = run(AB + RULE, inB(each -> each.latencyMs = 150));

        assertThat(ending(status)).isEqualTo("Failed ThresholdsMissed");
        assertThat(status.message())
                .matches(
                        "At b: Missed ackLatency.p99Ms <= variants.a \\+ 20%: ackLatency.p99Ms is 15\\dms, a change of \\+50% from a, over 4 rounds");
        assertThat(status.thresholds()).singleElement().satisfies(rule -> {
            assertThat(rule.variant()).isEqualTo("b");
            assertThat(rule.limit()).isCloseTo(120, withinPercentage(1));
        });
    }

    /** The ratios are 1, 1.44, 1 and 1.44, whose logarithms have a standard error of 0.1053, and t is 3.182. */
    @Test
    void anUndecidedRuleGivesItsIntervalAndWhatWouldSettleIt() {
        BenchmarkStatus status = run(
                AB + "maxRepeat: 4, " + RULE,
                (plan, each) -> each.latencyMs = plan.target() == 1 && plan.index() / 2 % 2 == 1 ? 144 : 100);

        assertThat(ending(status)).isEqualTo("Inconclusive TooNoisy");
        assertThat(status.message()).contains("too close to the margin");
        assertThat(status.thresholds().get(0).outcome()).isEqualTo(ThresholdResult.Outcome.Undecided);
        assertThat(status.thresholds().get(0).low()).isCloseTo(120 * Math.exp(-0.335), withinPercentage(1.5));
        assertThat(status.thresholds().get(0).high()).isCloseTo(120 * Math.exp(0.335), withinPercentage(1.5));
    }

    @Test
    void lossInOneStepFailsARunWhoseComparisonHolds() {
        assertThat(run(AB + RULE, (plan, each) -> each.losesARecord = plan.index() == 5)
                        .message())
                .contains("1 of 8 steps did not pass", "delivery.lost");
    }

    @Test
    void aStepThatTheGeneratorLimitedIsNoSample() {
        BenchmarkStatus once = run(
                AB + RULE,
                (plan, each) -> each.workerPause = plan.index() == 0 ? new Conditions.Span(2, 3) : each.workerPause);
        assertThat(once.phase()).isEqualTo(Phase.Passed);
        assertThat(once.message()).contains("over 3 rounds");

        BenchmarkStatus always = run(AB + RULE, inB(each -> each.workerPause = new Conditions.Span(2, 3)));
        assertThat(ending(always)).isEqualTo("Inconclusive GeneratorLimited");
        assertThat(always.warnings())
                .extracting(Notice::message)
                .anyMatch(text -> text.contains("ackLatency.p99Ms is not compared")
                        && text.contains("a worker was itself held up"));
    }

    @Test
    void aCandidateThatTheGeneratorLimitedMayBeTheBest() {
        Choice choice = run(AB + CHOOSE, inB(each -> each.workerPause = new Conditions.Span(2, 3)))
                .choice();

        assertThat(choice.name()).isNull();
        assertThat(choice.ties()).containsExactly("a", "b");
    }

    @Test
    void aCandidateThatCouldNotBeMeasuredMayBeTheBest() {
        Choice choice = run(
                        AB + CHOOSE + ", thresholds: ['ackLatency.p99Ms < 200']",
                        inB(each -> each.workerPause = new Conditions.Span(2, 3)))
                .choice();
        assertThat(choice.name()).isNull();
        assertThat(choice.ties()).containsExactly("a", "b");
    }

    @Test
    void aLatencyThatLeavesOutUnreadRecordsWinsNothing() {
        BenchmarkStatus status = run(
                AB + "choose: {lowest: endToEndLatency.p50Ms}, thresholds: ['delivery.unread <= 100%']",
                inB(each -> each.consumerShare = 0.3));

        assertThat(status.combinations())
                .extracting(CombinationStatus::phase)
                .containsExactly(Phase.Passed, Phase.Failed);
    }

    @Test
    void aCandidateThatFailsIsDroppedAndTheRunPassesWithAnother() {
        BenchmarkStatus status = run(AB + CHOOSE, inB(each -> {
            each.latencyMs = 10;
            each.losesARecord = true;
        }));

        assertThat(status.phase()).isEqualTo(Phase.Passed);
        assertThat(status.message()).startsWith("Choose a, the only one that passed");
        assertThat(run.steps).hasSize(5);
        assertThat(run(AB + CHOOSE, (plan, each) -> each.losesARecord = true).phase())
                .isEqualTo(Phase.Failed);
    }

    @Test
    void aLeadThatNewRoundsDoNotConfirmNamesNoWinner() {
        assertThat(run(AB + CHOOSE, (plan, each) -> each.latencyMs = plan.target() == 1 && plan.index() < 8 ? 50 : 100)
                        .choice()
                        .name())
                .isNull();
        assertThat(run(AB + CHOOSE, inB(each -> each.latencyMs = 50)).choice().name())
                .isEqualTo("b");
        assertThat(run.steps).hasSize(12);
    }

    @Test
    void aMissOfTheBaselineIsConfirmedByTwoMoreRoundsAndAPassNeedsNone() {
        String rule = "repeat: 1, thresholds: ['ackLatency.p99Ms <= baseline + 20ms']";
        assertThat(run(rule, (plan, each) -> {}).message()).endsWith("becomes the baseline");
        run.baseline = List.of(run.result);

        assertThat(run(rule, (plan, each) -> each.latencyMs = 115).phase()).isEqualTo(Phase.Passed);
        assertThat(run.steps).hasSize(1);
        assertThat(run(rule, (plan, each) -> each.latencyMs = 130).phase()).isEqualTo(Phase.Failed);
        assertThat(run.steps).hasSize(3);
        assertThat(run(rule, (plan, each) -> each.latencyMs = plan.index() == 0 ? 130 : 100)
                        .phase())
                .isEqualTo(Phase.Passed);
    }

    @Test
    void aMissThatTheBaselinesOwnRunsMatchIsNoFailure() {
        String rule = "thresholds: ['ackLatency.p99Ms <= baseline + 20%']";
        run.baseline = DoubleStream.of(60, 100, 160)
                .mapToObj(millis -> {
                    run("repeat: 2", (plan, each) -> each.latencyMs = millis);
                    return run.result;
                })
                .toList();

        assertThat(ending(run(rule, (plan, each) -> each.latencyMs = 150))).isEqualTo("Inconclusive TooNoisy");
    }

    @Test
    void searchesTakeTurnsAndAreComparedByTheirBrackets() {
        BenchmarkStatus status = run.run(
                "topic: {partitions: 1}, duration: 10s, warmup: 0s, variants: [{name: a, cost: {perHour: 1}}, {name: b, cost: {perHour: 3}}], search: {minRate: 20, maxRate: 400}, choose: {highest: cost.recordsPerSecondPerHourlyCost}, thresholds: ['capacity.recordsPerSecond >= variants.a + 50%']",
                (plan, workload) -> {
                    Conditions conditions = new Conditions();
                    conditions.kafkaShare = (plan.target() == 0 ? 100 : 200)
                            / plan.timeline().spans().get(0).rate();
                    return conditions;
                });

        assertThat(run.steps.subList(0, 2)).extracting(StepResult::combination).containsExactlyInAnyOrder(0, 1);
        assertThat(status.choice().name()).isEqualTo("a");
        assertThat(status.thresholds().get(0).outcome()).isEqualTo(ThresholdResult.Outcome.Passed);
        assertThat(status.combinations().get(1).changes())
                .filteredOn(Change::metric, "capacity.recordsPerSecond")
                .singleElement()
                .satisfies(change -> assertThat(100.0).isBetween(change.lowPercent(), change.highPercent()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        variants: [{name: a}, {name: a}] | spec.variants[1].name: "a" is the name of an earlier
        variants: [{name: a}, {name: b, kafka: {bootstrapServers: nowhere}}] | spec.variants[1].kafka.bootstrapServers: "nowhere"
        variants: [{name: a}, {name: b, set: {producers.rate: fast}}] | spec.variants[1].set.producers.rate: "fast"
        variants: [{name: a}, {name: b, set: {producers.rat: 5}}] | spec.variants[1].set.producers.rat: no such field; did you mean rate
        variants: [{name: a}, {name: b, set: {workers.count: 5}}] | is no field of the load
        variants: [{name: a}, {name: b, set: {producers.config.sasl.jaas.config: x}}] | is a credential
        variants: [{name: a}, {name: b, set: {engine: Batch}}], consumers: {type: Share} | (in variant b)
        variants: [{name: a}, {name: b, set: {engine: Batch}}], sweep: [{field: engine, values: [Client]}] | would be replaced by the sweep
        variants: [{name: now}, {name: b}], thresholds: [lag.peakRecords <= variants.noww + 5%] | did you mean now
        variants: [{name: a}, {name: b}], thresholds: [lag.peakRecords == variants.a] | cannot be shown with ==
        variants: [{name: a}, {name: b}], search: {maxRate: 5000}, choose: {lowest: ackLatency.p99Ms} | at different rates
        variants: [{name: a}, {name: b}], choose: {lowest: cost.perGiB} | it needs spec.cost
        variants: [{name: a}, {name: b}], choose: {} | needs either lowest or highest
        variants: [{name: a}, {name: b}], maxRepeat: 9 | has no effect
        choose: {lowest: ackLatency.p99Ms} | needs variants or a sweep
        variants: [{name: a}, {name: b}], maxRepeat: 2, choose: {lowest: ackLatency.p99Ms} | at least 3 with choose
        variants: [{name: a, cost: {perHour: 1}}, {name: b}], choose: {lowest: cost.perGiB} | not measured for every candidate
        variants: [{name: a}, {name: b}], choose: {lowest: ackLatency.p99Ms}, thresholds: [lag.peakRecords <= baseline] | cannot go with a threshold on the baseline
        repeat: 5, maxRepeat: 4, thresholds: [lag.peakRecords <= baseline] | must be at least repeat
        """)
    void whatCannotBeComparedIsRefusedAtItsField(String spec, String message) {
        assertThatThrownBy(() -> Specs.planner(spec).plan(0)).hasMessageContaining(message);
    }

    @Test
    void aVariantWithItsOwnClusterDoesNotReadAnothersMetrics() {
        assertThat(Specs.planner(
                                "monitoring: {brokerPort: 9404, prometheus: {url: 'http://p'}}, variants: [{name: a}, {name: b, kafka: {bootstrapServers: 'b:1'}}]")
                        .plan(0)
                        .targets())
                .extracting(
                        each -> each.monitoring().brokerPort(),
                        each -> each.monitoring().prometheus() != null)
                .containsExactly(tuple(9404, true), tuple(9404, false));
    }
}
