package io.kafkabench.core.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.results.FailedSends;
import io.kafkabench.api.results.GeneratorHealth;
import io.kafkabench.api.results.GeneratorHealthBuilder;
import io.kafkabench.api.results.Lag;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.Specs;
import io.kafkabench.core.merge.Reports;
import io.kafkabench.core.plan.Step;
import io.kafkabench.protocol.report.WorkerMetrics;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StepEvaluatorTest {
    private static final GeneratorHealth THROTTLED =
            new GeneratorHealth(0.1, 0.1, 0.95, 0.1, 0.0, 0, 1, 0, 0, 0, 0, null, null, null);

    private static StepOutcome evaluate(String rules, UnaryOperator<Reports> worker) {
        Step step = Specs.step("duration: 10s, producers: {count: 1}, thresholds: [" + rules + "]");
        return StepEvaluator.evaluate(
                step,
                Reports.mergeStep(
                        step,
                        worker.apply(new Reports(step)
                                .latency(Duration.ofMillis(1), 90)
                                .latency(Duration.ofMillis(2), 10))));
    }

    private static Ending verdict(String rules, int records, Consumer<Reports> change) {
        return evaluate(rules, worker -> {
                    change.accept(worker);
                    return worker.acknowledged(0, records).received(0, records);
                })
                .verdict();
    }

    @ParameterizedTest
    @CsvSource({
        "produce.bytesPerSecond >= 1000KiB, Passed",
        "produce.bytesPerSecond > 1000KiB/s, Failed",
        "ackLatency.p99Ms <= 2ms, Passed",
        "ackLatency.p99Ms < 1999us, Failed",
        "delivery.ratio >= 99.9%, Passed",
        "produce.records == 10000, Passed",
        "lag.drainSeconds < 5, Inconclusive"
    })
    void aThresholdValueMayUseItsMetricsUnit(String rule, Phase expected) {
        assertThat(verdict(rule, 10_000, worker -> {}).phase()).isEqualTo(expected);
    }

    @Test
    void aMissNamesTheRuleAndTheMeasuredValue() {
        assertThat(verdict("produce.recordsPerSecond >= 990", 5000, worker -> {})
                        .message())
                .isEqualTo("Missed produce.recordsPerSecond >= 990 (measured 500)");
    }

    @Test
    void lossFailsARunThatHasNoRuleForIt() {
        UnaryOperator<Reports> lossy = worker -> worker.acknowledged(0, 10_000).received(1, 10_000);
        assertThat(evaluate("", lossy).verdict().message()).isEqualTo("Missed delivery.lost <= 0 (measured 1)");
        assertThat(evaluate("delivery.lost <= 1", lossy).verdict().phase()).isEqualTo(Phase.Passed);
        assertThat(evaluate("delivery.lost <= baseline", lossy).verdict().phase())
                .as("a comparison does not replace the default")
                .isEqualTo(Phase.Failed);
    }

    @Test
    void endToEndLatencyCannotPassWhileRecordsAreUnread() {
        assertThat(evaluate(
                                "endToEndLatency.p99Ms < 50",
                                worker -> worker.acknowledged(0, 10_000).received(0, 9960))
                        .verdict()
                        .message())
                .isEqualTo(
                        "Missed endToEndLatency.p99Ms < 50 (40 records were never read), delivery.unread <= 0 (measured 40)");
    }

    @Test
    void endToEndLatencyCannotPassWhileRecordsAreUnsent() {
        assertThat(verdict("endToEndLatency.p99Ms < 50, produce.unsent <= 10%", 9000, worker -> worker.unsent = 1000)
                        .message())
                .isEqualTo("Missed endToEndLatency.p99Ms < 50 (1,000 records were scheduled but never sent)");
    }

    @Test
    void aThrottledWorkerMakesAMissedRateInconclusive() {
        Ending verdict = verdict("produce.recordsPerSecond >= 990", 5000, worker -> worker.health = THROTTLED);
        assertThat(verdict.phase()).isEqualTo(Phase.Inconclusive);
        assertThat(verdict.message())
                .contains("CPU limit of 0.1 in 95% of the window", "workers.resources", "engine: Batch");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"produce.recordsPerSecond >= 1000000", "produce.recordsPerSecond < 500", "ackLatency.p99Ms > 50"
            })
    void aThresholdThatAFasterGeneratorWouldMissTooFails(String rule) {
        assertThat(verdict(rule, 10_000, worker -> worker.health = THROTTLED).phase())
                .isEqualTo(Phase.Failed);
    }

    @Test
    void aWorkerThatIsSoStarvedThatEvenItsBestLatencyMissesIsStillTheCause() {
        StepOutcome outcome = evaluate("ackLatency.p99Ms < 0.5", worker -> {
            worker.health = GeneratorHealthBuilder.builder(Reports.HEALTHY)
                    .starvedShare(0.85)
                    .producerBusyShare(0.95)
                    .build();
            return worker.acknowledged(0, 10_000).received(0, 10_000);
        });
        assertThat(outcome.verdict().phase()).isEqualTo(Phase.Inconclusive);
        assertThat(outcome.bottleneck().kind()).isEqualTo(BottleneckKind.Generator);
    }

    @Test
    void aMissWithinTheClocksErrorIsInconclusive() {
        assertThat(verdict("endToEndLatency.p99Ms < 1.9", 10_000, worker -> worker.clockErrorNanos = 200_000)
                        .reason())
                .isEqualTo("ClockUncertain");
        assertThat(verdict("endToEndLatency.p99Ms < 1.5", 10_000, worker -> worker.clockErrorNanos = 200_000)
                        .phase())
                .isEqualTo(Phase.Failed);
    }

    /** The 99th percentile is 2 ms. */
    @ParameterizedTest
    @CsvSource({
        "ackLatency.p99Ms < 1.7, 500, Inconclusive",
        "endToEndLatency.p99Ms < 1.7, 500, Inconclusive",
        "ackLatency.p99Ms < 1.7, 200, Failed",
        "ackLatency.p99Ms < 1.2, 900, Inconclusive",
        "ackLatency.p99Ms < 1.2, 500, Failed",
        "ackLatencyFromSend.p99Ms < 1.7, 500, Failed"
    })
    void aMissThatTheSendDelayExplainsIsInconclusive(String rule, long delayMicros, Phase expected) {
        assertThat(verdict(rule, 10_000, worker -> worker.sendDelay.recordValue(delayMicros))
                        .phase())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"0, Inconclusive", "0.05, Failed"})
    void aLongSendDelayIsKafkasFaultOnlyIfAProducerWaitedForItsBuffer(double bufferWaitShare, Phase expected) {
        assertThat(verdict("sendDelay.p99Ms < 1", 10_000, worker -> {
                            worker.sendDelay.recordValue(5000);
                            worker.health = new GeneratorHealth(
                                    0.2, 2, 0.0, 0.1, 0.0, 0, 0, 0, bufferWaitShare, 0, 0, null, null, null);
                        })
                        .phase())
                .isEqualTo(expected);
    }

    @Test
    void aPauseExplainsOnlyThePercentilesThatItCanMove() {
        // The worker does not run for 1 ms in 2% of the window.
        Consumer<Reports> paused = worker -> {
            worker.pauses.recordValueWithCount(1000, 20);
            worker.pauses.recordValueWithCount(0, 980);
        };
        assertThat(verdict("ackLatency.p99Ms < 1.5", 10_000, paused).phase()).isEqualTo(Phase.Inconclusive);
        assertThat(verdict("ackLatency.p95Ms < 1.5", 10_000, paused).phase()).isEqualTo(Phase.Failed);
    }

    @Test
    void aByteLimitEndsARunEarlyButFailedSendsStillFailIt() {
        assertThat(verdict("", 100, worker -> worker.stop = WorkerMetrics.Stop.ByteLimit)
                        .reason())
                .isEqualTo("ByteLimitReached");
        assertThat(verdict("", 9997, worker -> {
                            worker.stop = WorkerMetrics.Stop.ByteLimit;
                            worker.failures = Map.of("Timeout", new FailedSends(3, "expired"));
                        })
                        .message())
                .isEqualTo("Missed produce.failed <= 0 (measured 3). 3 Timeout: expired");
    }

    @ParameterizedTest
    @CsvSource({"0.1%, 10, Passed", "0.1%, 11, Failed", "0 %, 0, Passed", "50%, 5000, Passed"})
    void anErrorBudgetIsAShareOfTheRecordsThatWereDue(String budget, int failed, Phase expected) {
        assertThat(verdict(
                                "produce.failed <= " + budget,
                                10_000 - failed,
                                worker -> worker.failures = Map.of("Refused", new FailedSends(failed, "no")))
                        .phase())
                .isEqualTo(expected);
    }

    @Test
    void aDeliveryBudgetIsAShareOfTheExpectedRecordsAndAPassReportsItsUse() {
        UnaryOperator<Reports> lossy = worker -> worker.acknowledged(0, 10_000).received(100, 9500);
        assertThat(evaluate(
                                "delivery.lost <= 1%, delivery.unread <= 5%, delivery.duplicated <= 1%, produce.unsent <= 1%",
                                lossy)
                        .verdict()
                        .message())
                .isEqualTo(
                        "All 5 thresholds hold, but 100 of 10,000 records were lost; 500 of 10,000 records were never read, and so not checked for loss");
        assertThat(evaluate("delivery.lost <= 0.5%, delivery.unread <= 5%", lossy)
                        .verdict()
                        .message())
                .isEqualTo("Missed delivery.lost <= 0.5% (measured 100, limit 50)");
    }

    @Test
    void aRateThatWasNotReachedFailsUnlessAThresholdAllowsForIt() {
        assertThat(verdict("", 6600, worker -> {}).message())
                .isEqualTo("Missed produce.rateRatio >= 99% (the producers reached 660 of 1,000 records/s)");
        assertThat(verdict("produce.rateRatio >= 60%", 6600, worker -> {}).message())
                .isEqualTo("All 4 thresholds hold, but the producers reached 660 of 1,000 records/s");
    }

    @Test
    void aMissingDrainTimeIsAFailureOnlyIfTheConsumersFellBehind() {
        assertThat(verdict("lag.drainSeconds < 5", 10_000, worker -> worker.lag = new Lag(5000, 5000, null, null))
                        .phase())
                .isEqualTo(Phase.Failed);
        assertThat(verdict("lag.drainSeconds < 5", 10_000, worker -> worker.lag = new Lag(20, 3, null, null))
                        .message())
                .contains("never fell behind");
    }

    @ParameterizedTest
    @CsvSource({"Unanswered, 100, Inconclusive", "Unanswered, 9000, Failed", "NotEnoughReplicas, 100, Failed"})
    void sendsThatExpireBehindOthersInAnOverloadedWorkerAreNotKafkasFault(String cause, long stallMs, Phase expected) {
        assertThat(verdict("", 5000, worker -> {
                            worker.health = THROTTLED;
                            worker.latency(Duration.ofSeconds(10), 5000).stallNanos = stallMs * 1_000_000;
                            worker.failures = Map.of(cause, new FailedSends(5000, "no answer"));
                        })
                        .phase())
                .isEqualTo(expected);
    }

    @Test
    void recordsThatWereTruncatedAfterTheyWereReadCountAgainstTheRuleOnLoss() {
        assertThat(verdict("", 10_000, worker -> worker.truncated = 7).reason()).isEqualTo("LogTruncated");
        assertThat(verdict("delivery.lost <= 7", 10_000, worker -> worker.truncated = 7)
                        .message())
                .endsWith("but 7 records were truncated from the log after they had been read");
    }
}
