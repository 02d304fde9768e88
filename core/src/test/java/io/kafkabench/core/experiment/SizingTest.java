package io.kafkabench.core.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kafkabench.api.results.Cost;
import io.kafkabench.api.results.EnvironmentClusterShapeBuilder;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.Specs;
import io.kafkabench.core.plan.Soak;
import io.kafkabench.core.sim.Conditions;
import io.kafkabench.core.sim.SimulatedRun;
import io.kafkabench.core.verdict.SustainedRateCheck;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Trial;
import io.kafkabench.protocol.plan.Workload;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class SizingTest {
    private static final String SEARCH =
            "warmup: 0s, duration: 10s, drainTimeout: 5s, records: {size: 1000}, search: {minRate: 20, maxRate: 200";

    private static Conditions limitedTo(double recordsPerSecond, Workload workload) {
        Conditions conditions = new Conditions();
        conditions.kafkaShare =
                recordsPerSecond / SustainedRateCheck.steadyRate(workload).orElseThrow();
        return conditions;
    }

    /** The disk takes 50 records/s. Above that it spends credits, which last for 15 s of each step, at up to 150 records/s. */
    private static Conditions withCredits(StepPlan plan, Workload workload) {
        boolean overloaded = SustainedRateCheck.steadyRate(workload).orElseThrow() > 150;
        Conditions conditions = limitedTo(overloaded ? 150 : 50, workload);
        conditions.limitFrom = overloaded ? 0 : 15;
        return conditions;
    }

    @Test
    void aSoakLowersAnAnswerThatWasOnlyABurst() {
        BenchmarkStatus brief =
                new SimulatedRun().run("topic: {partitions: 1}, " + SEARCH + "}", SizingTest::withCredits);
        SimulatedRun run = new SimulatedRun();
        BenchmarkStatus soaked = run.run("topic: {partitions: 1}, " + SEARCH + ", soak: 2m}", SizingTest::withCredits);

        assertThat(brief.capacity().recordsPerSecond()).isBetween(142.0, 152.0);
        assertThat(brief.message()).contains("held for 10s");
        assertThat(soaked.capacity().recordsPerSecond()).as(soaked.message()).isBetween(47.0, 51.0);
        assertThat(soaked.capacity())
                .extracting(Capacity::heldSeconds, Capacity::burstRecordsPerSecond)
                .containsExactly(120.0, brief.capacity().recordsPerSecond());
        assertThat(run.steps.stream().filter(step -> step.results().window().seconds() == 120))
                .hasSizeBetween(2, 4);
    }

    @Test
    void aSoakThatHoldsIsOneMoreStepAndLeavesNoBurst() {
        SimulatedRun brief = new SimulatedRun();
        SimulatedRun soaked = new SimulatedRun();
        double found = brief.run("topic: {partitions: 1}, " + SEARCH + "}", (plan, workload) -> limitedTo(80, workload))
                .capacity()
                .recordsPerSecond();
        Capacity held = soaked.run(
                        "topic: {partitions: 1}, " + SEARCH + ", soak: 30s}",
                        (plan, workload) -> limitedTo(80, workload))
                .capacity();

        assertThat(held)
                .extracting(Capacity::recordsPerSecond, Capacity::heldSeconds, Capacity::burstRecordsPerSecond)
                .containsExactly(found, 30.0, null);
        assertThat(soaked.steps).hasSize(brief.steps.size() + 1);
    }

    @Test
    void aRateAtWhichThePageCacheFillsIsNoCapacity() {
        BenchmarkStatus status = new SimulatedRun().run("topic: {partitions: 1}, " + SEARCH + "}", (plan, workload) -> {
            Conditions conditions = limitedTo(150, workload);
            conditions.climbMs = SustainedRateCheck.steadyRate(workload).orElseThrow() > 60 ? 9 : 0;
            return conditions;
        });

        assertThat(status.capacity().recordsPerSecond()).as(status.message()).isBetween(57.0, 60.0);
        assertThat(status.capacity().limitedBy()).contains("the median latency climbed");
    }

    @Test
    void aSoakKeepsOnlyWhatItsRetentionAllows() {
        String soak =
                "topic: {partitions: 4%s}, records: {size: 1000}, limits: {maxBytes: 100GiB}, search: {maxRate: 100000, soak: 2h}";
        Function<String, Workload> soaked = config ->
                Specs.first(Specs.planner(soak.formatted(config)).step(0, Trial.ofRate(0, 0, 100_000.0, true)));

        // Two minutes of 100 MB/s are 3 GB in each partition. Six more minutes may wait to be deleted.
        assertThat(Long.parseLong(soaked.apply("").topics().config().get("retention.bytes")))
                .isCloseTo(3_000_000_000L, withinPercentage(3));
        assertThat(Soak.diskBytes(soaked.apply(""))).isCloseTo(51e9, withinPercentage(3));
        assertThat(soaked.apply(", config: {retention.ms: 86400000}").topics().config())
                .containsOnlyKeys("retention.ms");
    }

    /** Each broker that is up takes 20 records/s. A record has 800 bytes on the wire and two copies in other zones. */
    private static Conditions sized(StepPlan plan, Workload workload) {
        Conditions conditions = limitedTo(20.0 * (workload.topics().placement().brokers() - 1), workload);
        double wire = 800
                * 10
                * Math.min(1, conditions.kafkaShare)
                * SustainedRateCheck.steadyRate(workload).orElseThrow();
        conditions.cluster = EnvironmentClusterShapeBuilder.builder()
                .topicSettings(Map.of())
                .brokers(9)
                .replicationFactor(3)
                .zoneCrossings(2.0)
                .racks(List.of("a", "b", "c"))
                .build();
        conditions.metrics = Map.of(
                "produce.wireBytesPerSecond",
                wire,
                "crossZone.produceBytesPerSecond",
                wire * 2 / 3,
                "crossZone.consumeBytesPerSecond",
                wire * 2 / 3,
                "crossZone.replicationBytesPerSecond",
                wire);
        return conditions;
    }

    @Test
    void theCheapestSizeThatCarriesTheLoadIsChosenAndPricedByPart() {
        SimulatedRun run = new SimulatedRun();
        BenchmarkStatus status = run.run(
                SEARCH
                        + "}, topic: {partitions: 18, placement: {brokers: 3, without: Broker}}, sweep: [{field: topic.placement.brokers, values: [9, 6, 3]}],"
                        + " thresholds: ['capacity.bytesPerSecond >= 80kB/s'], choose: {lowest: cost.perMonth},"
                        + " cost: {perHour: 1, perBrokerHour: 0.5, perGiBMonth: 0.1, retention: 1d, crossZonePerGiB: 0.02, rate: 100MB/s, currency: USD}",
                SizingTest::sized);

        double gibPerSecond = 80e6 / (1 << 30);
        assertThat(status.phase()).as(status.message()).isEqualTo(Phase.Passed);
        Cost cost = status.combinations().stream()
                .filter(each -> each.phase() == Phase.Passed)
                .findFirst()
                .orElseThrow()
                .results()
                .cost();
        assertThat(status.choice().name()).as(status.message()).isEqualTo("placement.brokers=6");
        assertThat(run.steps).noneMatch(step -> step.name().contains("brokers=9"));
        assertThat(cost.brokersPerMonth()).isEqualTo((1 + 6 * 0.5) * 730);
        assertThat(cost.storagePerMonth()).isCloseTo(gibPerSecond * 86_400 * 3 * 0.1, withinPercentage(0.5));
        assertThat(cost.crossZonePerMonth())
                .isCloseTo(gibPerSecond * (2.0 / 3 + 2 + 2.0 / 3) * 730 * 3600 * 0.02, withinPercentage(0.5));
        assertThat(cost.perMonth())
                .isCloseTo(cost.brokersPerMonth() + cost.storagePerMonth() + cost.crossZonePerMonth(), within(0.02));
        assertThat(status.choice().message())
                .matches(
                        ".*6 brokers carry 0.(09\\d*|1\\d*) MB/s with one down, (19|2\\d)% more than you need, for 17,9\\d\\d USD a month, of which traffic between zones is 73%. 1 dearer candidate was not searched");
    }

    @Test
    void aBillWhoseTrafficIsNotKnownHasNoTotalAndPassesNoThreshold() {
        BenchmarkStatus status = new SimulatedRun()
                .run(
                        "duration: 5s, topic: {partitions: 1}, producers: {rate: 50}, cost: {perHour: 1, crossZonePerGiB: 0.02}, thresholds: ['cost.perMonth < 1000']",
                        (plan, workload) -> new Conditions());

        assertThat(status.results().crossZone()).isNull();
        assertThat(status.results().cost())
                .extracting(Cost::brokersPerMonth, Cost::crossZonePerMonth, Cost::perMonth)
                .containsExactly(730.0, null, null);
        assertThat(status.phase()).as(status.message()).isNotIn(Phase.Passed, Phase.Failed);
    }
}
