package io.kafkabench.core.merge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kafkabench.api.results.Cost;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Lag;
import io.kafkabench.api.results.Latency;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResultBuilder;
import io.kafkabench.api.status.Spread;
import io.kafkabench.core.Specs;
import io.kafkabench.core.plan.Step;
import io.kafkabench.protocol.report.LagTracker;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class StepMergerTest {
    private final Step step = Specs.step("duration: 10s, producers: {count: 1}");

    private Reports worker() {
        return new Reports(step);
    }

    private Delivery delivery(Reports... workers) {
        return Reports.merge(step, workers).results().delivery();
    }

    @Test
    void percentilesComeFromMergedHistograms() {
        Latency merged = Reports.merge(
                        step, worker().latency(Duration.ofMillis(1), 9950), worker().latency(Duration.ofSeconds(1), 50))
                .results()
                .ackLatency();
        assertThat(merged.p99Ms()).isEqualTo(1);
        assertThat(merged.p999Ms()).isCloseTo(1000, withinPercentage(0.1));
    }

    @Test
    void aSampleOfTwoHoursIsCounted() {
        assertThat(Reports.merge(
                                step, worker().latency(Duration.ofMillis(1), 10).latency(Duration.ofHours(2), 1))
                        .results()
                        .ackLatency()
                        .maxMs())
                .isCloseTo(7_200_000, withinPercentage(0.1));
    }

    @Property(seed = "1", tries = 100)
    void theMedianIsThatOfAllSamplesHoweverTheyAreSplit(
            @ForAll @net.jqwik.api.constraints.Size(min = 1, max = 99)
                    List<@IntRange(min = 1, max = 1_000_000) Integer> millis,
            @ForAll @IntRange(min = 1, max = 4) int workers) {
        Reports[] reports = Stream.generate(this::worker).limit(workers).toArray(Reports[]::new);
        millis.forEach(sample -> reports[sample % workers].latency(Duration.ofMillis(sample), 1));
        assertThat(Reports.merge(step, reports).results().ackLatency().p50Ms())
                .isCloseTo(millis.stream().sorted().toList().get((millis.size() - 1) / 2), withinPercentage(0.1));
    }

    @Test
    void aPartitionThatMovedBetweenWorkersIsCountedOnce() {
        Results results = Reports.merge(
                        step, worker().acknowledged(0, 1000).received(0, 600), worker().received(550, 1000))
                .results();
        assertThat(results.delivery()).isEqualTo(new Delivery(1.0, 0L, 50, 0L, 0, null));
        assertThat(results.consume().records()).isEqualTo(1000);
    }

    @Test
    void aWorkerThatIsDoneEarlyDoesNotInflateTheRate() {
        Step drain = Specs.step("backlog: {records: 2000}, producers: {count: 1}");
        Reports quick = new Reports(drain).acknowledged(0, 2000).received(0, 1000);
        Reports slow = new Reports(drain).received(1000, 2000);
        quick.doneAfter = Duration.ofSeconds(5);
        slow.doneAfter = Duration.ofSeconds(20);
        assertThat(Reports.merge(drain, quick, slow).results().consume().recordsPerSecond())
                .isEqualTo(100);
    }

    @Test
    void aDuplicateCannotCancelALoss() {
        assertThat(delivery(worker().acknowledged(0, 1000)
                        .received(0, 400)
                        .received(410, 1000)
                        .received(0, 10)))
                .isEqualTo(new Delivery(0.99, 10L, 10, 0L, 0, null));
    }

    @Test
    void aTimedOutWriteThatReachedTheLogCannotCancelALoss() {
        assertThat(delivery(worker().acknowledged(0, 500)
                                .acknowledged(510, 1010)
                                .received(0, 700)
                                .received(710, 1010))
                        .lost())
                .isEqualTo(10);
    }

    @Test
    void whatAGroupHadNotReachedIsUnreadAndWhatItPassedOverIsLost() {
        assertThat(delivery(worker().acknowledged(0, 1000).received(0, 100).received(105, 400)))
                .isEqualTo(new Delivery(0.395, 5L, 0, 0L, 600, null));
    }

    @Test
    void aTailMissingFromTheLogIsLostOnlyIfEveryReplicaHadIt() {
        Reports leaderOnly = worker().acknowledged(0, 1000).received(0, 900).readTo(900, true);
        assertThat(delivery(leaderOnly).lost()).isEqualTo(100);
        leaderOnly.acks = "1";
        assertThat(delivery(leaderOnly))
                .extracting(Delivery::lost, Delivery::unread)
                .containsExactly(0L, 100L);
    }

    @Test
    void whatCannotBeMeasuredIsAbsent() {
        Reports unconfirmed = worker().acknowledged(0, 10).received(0, 10).latency(Duration.ofMillis(1), 10);
        unconfirmed.acks = "0";
        assertThat(Reports.merge(step, unconfirmed).results())
                .extracting(Results::ackLatency, results -> results.delivery().lost(), Results::commitLatency)
                .containsOnlyNulls();
        Step compacted = Specs.step("producers: {count: 1}, topic: {config: {cleanup.policy: compact}}");
        assertThat(Reports.merge(
                                compacted,
                                new Reports(compacted).acknowledged(0, 10).received(5, 10))
                        .results()
                        .delivery()
                        .lost())
                .isNull();
    }

    @Test
    void costFollowsFromThePriceAndTheRate() {
        Step priced = Specs.step("duration: 10s, producers: {count: 1}, cost: {perHour: '0.60', currency: USD}");
        // 1,024 records of 1 KiB per second are 3,600 MiB per hour.
        assertThat(Reports.merge(priced, new Reports(priced).acknowledged(0, 10_240))
                        .results()
                        .cost())
                .isEqualTo(new Cost(1706.67, 0.1707, "USD", 438.0, 438.0, null, null));
    }

    @Test
    void repeatsMergeTheirHistogramsAndShowTheirSpread() {
        RepeatMerger merger = new RepeatMerger();
        for (Reports repeat : List.of(
                worker().acknowledged(0, 9000).latency(Duration.ofMillis(1), 9950),
                worker().acknowledged(0, 11_000).latency(Duration.ofSeconds(1), 50))) {
            Measurement it = Reports.merge(step, repeat);
            merger.add(StepResultBuilder.builder()
                    .results(it.results())
                    .histograms(it.histograms())
                    .build());
        }
        Results merged = merger.results();
        assertThat(merged.ackLatency().p99Ms()).isEqualTo(1);
        assertThat(merged.produce())
                .extracting(Produce::records, Produce::recordsPerSecond)
                .containsExactly(20_000L, 1000.0);
        assertThat(merger.spread().get(0))
                .isEqualTo(new Spread("produce.recordsPerSecond", 2, 1000, 141.421, 900, 1100));
    }

    @Test
    void lagThatRisesAndFallsHasADrainTime() {
        LagTracker recovering = new LagTracker(Specs.first(step));
        LagTracker healthy = new LagTracker(Specs.first(step));
        for (long millis = 0; millis <= 80_000; millis += 25) {
            recovering.add(
                    millis * 1_000_000,
                    millis <= 30_000 ? 6 * millis : Math.max(0, 180_000 - 14 * (millis - 30_000)),
                    10 * millis,
                    true);
            healthy.add(millis * 1_000_000, millis % 1000 == 0 ? 900 : 20, 10 * millis, true);
        }
        assertThat(recovering.lag().peakRecords()).isEqualTo(180_000);
        assertThat(recovering.lag().drainSeconds()).isCloseTo(180.0 / 14, within(0.05));
        assertThat(recovering.lag().drainRecordsPerSecond()).isEqualTo(14_000);
        assertThat(healthy.lag().drainSeconds()).isNull();
    }

    @Test
    void lagThatClearsOnlyAfterTheProducersStopHasNoDrainTime() {
        LagTracker behind = new LagTracker(Specs.first(step));
        LagTracker backlog = new LagTracker(Specs.workload("backlog: {records: 60000, produceWhileDraining: true}"));
        for (long millis = 0; millis <= 20_000; millis += 25) {
            boolean writing = millis <= 10_000;
            long lag = writing ? 60_000 - millis : Math.max(0, 50_000 - 11 * (millis - 10_000));
            behind.add(millis * 1_000_000, lag, 10 * Math.min(millis, 10_000), writing);
            backlog.add(millis * 1_000_000, lag, 10 * Math.min(millis, 10_000), writing);
        }
        assertThat(behind.lag()).isEqualTo(new Lag(60_000, 50_000, null, null));
        assertThat(backlog.lag()).isEqualTo(new Lag(60_000, 50_000, null, 1000.0));
    }
}
