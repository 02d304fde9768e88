package io.kafkabench.worker.stats;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.FailedSends;
import io.kafkabench.api.results.Timeline;
import io.kafkabench.protocol.plan.RateCurve;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.HdrHistogram.Histogram;
import org.apache.kafka.common.errors.NotEnoughReplicasException;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.Test;

class ProducerStatsTest {
    private static final long SECOND = 1_000_000_000;

    private final ProducerStats stats = new ProducerStats(
            new RateCurve(new Timeline(
                    Duration.ZERO,
                    List.of(new Timeline.Span("window", Duration.ofSeconds(90), 1.0, Duration.ZERO, null)),
                    null,
                    Duration.ZERO)),
            2,
            10);

    @Test
    void aStallThatBeginsInTheWarmUpCountsFromTheWindowsStart() {
        stats.acknowledged(0, 0, 1, 1, -9 * SECOND, 0, -9 * SECOND, -3 * SECOND, 1);
        assertThat(stats.stalls.longest()).isZero();

        stats.acknowledged(0, 0, 1, 1, -2 * SECOND, 0, -2 * SECOND, 20 * SECOND, 2);
        stats.acknowledged(0, 0, 1, 1, 0, 0, 0, 20 * SECOND + 1, 3);
        assertThat(stats.stalls.longest()).isEqualTo(20 * SECOND);
    }

    @Test
    void aStallThatNeverEndsAlsoCountsFromTheWindowsStart() {
        stats.failed(0, 1, -2 * SECOND, 0, -2 * SECOND, 60 * SECOND, SendFailure.UNANSWERED);
        assertThat(stats.stalls.longest()).isEqualTo(60 * SECOND);
    }

    private void timesOut(int partition, long sentSecond) {
        stats.failed(
                partition,
                1,
                sentSecond * SECOND,
                0,
                sentSecond * SECOND,
                (sentSecond + 5) * SECOND,
                SendFailure.of(new TimeoutException("expired")));
    }

    private void acknowledged(int partition, long sentSecond, long second) {
        stats.acknowledged(partition, 0, 1, 1, sentSecond * SECOND, 0, sentSecond * SECOND, second * SECOND, 1);
    }

    @Test
    void sendsThatTimeOutDoNotEndAStall() {
        LongStream.range(10, 26).forEach(second -> timesOut(0, second));
        acknowledged(1, 20, 20);
        acknowledged(0, 26, 30);
        assertThat(stats.stalls.longest()).isEqualTo(20 * SECOND);
    }

    @Test
    void recordsThatMoveToAnotherPartitionDoNotEndAStall() {
        LongStream.range(10, 26).forEach(second -> timesOut(second < 18 ? 0 : 1, second));
        acknowledged(1, 26, 30);
        assertThat(stats.stalls.longest()).isEqualTo(20 * SECOND);
    }

    @Test
    void aPartitionWithNothingToWriteIsNotStalled() {
        timesOut(0, 10);
        acknowledged(0, 60, 61);
        assertThat(stats.stalls.longest()).isEqualTo(5 * SECOND);
    }

    @Test
    void aRetriableErrorCountsTowardAStallButNotTowardLatency() {
        for (long second = 10; second <= 17; second++) {
            stats.failed(
                    0,
                    1,
                    second * SECOND,
                    0,
                    second * SECOND,
                    second * SECOND,
                    SendFailure.of(new NotEnoughReplicasException("too few")));
        }
        Histogram waited = Histograms.fine();
        stats.waitedFromDue.drainInto(waited, Histograms.fine(), List.of());
        assertThat(waited.getTotalCount()).isZero();
        assertThat(stats.stalls.longest()).isEqualTo(7 * SECOND);
        assertThat(stats.failures()).containsExactly(Map.entry("NotEnoughReplicas", new FailedSends(8, "too few")));
    }
}
