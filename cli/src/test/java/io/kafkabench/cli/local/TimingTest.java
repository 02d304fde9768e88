package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Lag;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;

/** Tests the metrics that depend on timing. These tests run alone. */
@Isolated
@Execution(ExecutionMode.SAME_THREAD)
class TimingTest {
    private static final String SLOW = "topic: {partitions: 12}, records: {size: 512}, workers: {count: 2}, ";

    private final TestKafka kafka = TestKafka.get();

    @EachEngine
    void aRateIsSharedExactlyAndWrongClocksDoNotShow(String engine) {
        Results results = new TestRun(
                        "engine: %s, producers: {rate: 1000}, workers: {count: 3}, warmup: 1s, duration: 15s"
                                .formatted(engine))
                .clockErrors(worker -> Duration.ofMillis(List.of(0, 200, -200).get(worker)))
                .passed();
        assertThat(results.produce().records()).isEqualTo(15_000);
        assertThat(results.produce().recordsPerSecond()).isCloseTo(1000, withinPercentage(1));
        // Without clock correction, a third of the samples would be 200 ms or more too long, and a third negative.
        assertThat(results.endToEndLatency().p75Ms())
                .isLessThan(results.ackLatency().p75Ms() + 50);
        assertThat(results.endToEndLatency().minMs()).isPositive();
        assertThat(results.clock().errorMs()).isBetween(0.001, 5.0);
        assertThat(results.lag().drainSeconds()).isNull();
    }

    /** A fifth of the records are due, evenly, in the freeze, so the slowest 5% wait at least three quarters of it. */
    @EachEngine
    void aFrozenBrokerShowsInThePercentiles(String engine) {
        long broker = kafka.cluster.brokers().get(0).process().pid();
        Results results = new TestRun(
                        "engine: %s, records: {size: 10KiB}, producers: {rate: 500, config: {buffer.memory: 500000}}, consumers: {groups: 0}, duration: 7500ms"
                                .formatted(engine))
                .midWindow(now -> {
                    TestRun.signal("STOP", broker);
                    Thread.sleep(1500);
                    TestRun.signal("CONT", broker);
                })
                .passed();
        assertThat(results.ackLatency().p95Ms()).isGreaterThan(1100);
        assertThat(results.ackLatencyFromSend().p95Ms())
                .as("what timing from the send would claim")
                .isLessThan(results.ackLatency().p95Ms() / 2);
        assertThat(results.produce().longestStallMs()).isGreaterThan(1400);
    }

    /**
     * At 4 ms per record, 12 consumers read 3,000 records per second, so lag grows by 7,000 per second. At 600 us they
     * read 20,000, so it falls by 10,000.
     */
    @Test
    @Tag("slow")
    void lagGrowsAndDrainsAtTheCalculatedRates() {
        StepResult step = new TestRun(
                        SLOW
                                + "producers: {rate: 10000}, consumers: {perGroup: 12}, warmup: 2s, phases: [{name: slow, duration: 3s, processingTime: 4ms}, {name: fast, duration: 6s, processingTime: 600us}]")
                .step();
        Lag lag = step.results().lag();
        assertThat(step.phases().get(0).consume().recordsPerSecond()).isCloseTo(3000, withinPercentage(15));
        assertThat(lag.peakRecords()).isCloseTo(35_000, withinPercentage(15));
        assertThat(lag.drainSeconds()).isCloseTo(3.5, withinPercentage(25));
        assertThat(lag.drainRecordsPerSecond()).isCloseTo(10_000, withinPercentage(25));
        assertThat(step.phases()).extracting(phase -> phase.consume().records()).containsExactly(30_000L, 60_000L);
    }

    @Test
    @Tag("slow")
    void backpressureHoldsLagAndKeepsTheConsumersBusy() {
        Results results = new TestRun(
                        SLOW
                                + "producers: {rate: 10000, backpressure: {maxLag: 5000, resumeLag: 1000}}, consumers: {perGroup: 12, processingTime: 4ms}, warmup: 2s, duration: 10s")
                .passed();
        assertThat(results.delivery()).isEqualTo(new Delivery(1.0, 0L, 0, 0L, 0, null));
        assertThat(results.lag().peakRecords()).isBetween(4000L, 5500L);
        assertThat(results.produce().recordsPerSecond()).isGreaterThan(0.85 * 3000);
        assertThat(results.produce().unsent()).isZero();
        assertThat(results.backpressure().pauses()).isBetween(4L, 7L);
        assertThat(results.backpressure().pausedSeconds()).isBetween(6.0, 8.0);
    }

    @Test
    void burstsAreInStepAcrossWorkers() {
        StepResult step = new TestRun(
                        "records: {size: 100}, producers: {rate: 500, burst: {rate: 3000, duration: 1s, period: 3s}}, workers: {count: 2}, duration: 6s")
                .step();
        assertThat(step.results().produce().records()).isEqualTo(8000);
        assertThat(step.series().subList(0, 6))
                .extracting(point -> point.producedPerSecond() > 1750)
                .containsExactly(true, false, false, true, false, false);
    }

    @Test
    @Tag("full")
    void aSearchFindsAProducerQuota() throws Exception {
        kafka.limitProducer("searched", 1_024_000);
        BenchmarkStatus status = new TestRun(
                        "producers: {config: {client.id: searched, buffer.memory: 500000}}, consumers: {groups: 0}, warmup: 2s, duration: 4s, search: {minRate: 100, maxRate: 20000}")
                .status();
        assertThat(status.capacity().bytesPerSecond())
                .as(status.steps().toString())
                .isCloseTo(1_024_000, withinPercentage(10));
        assertThat(status.capacity().limitedBy()).contains("quota");
        assertThat(kafka.named(status.run().id())).isEmpty();
    }
}
