package io.kafkabench.worker.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kafkabench.api.results.Timeline;
import io.kafkabench.protocol.plan.RateCurve;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PacerTest {
    private static final long SECOND = 1_000_000_000;

    private static RateCurve curve(int warmup, Timeline.Burst burst, Timeline.Span... spans) {
        return new RateCurve(new Timeline(Duration.ofSeconds(warmup), List.of(spans), burst, Duration.ZERO));
    }

    private static Timeline.Span span(int seconds, Double rate) {
        return new Timeline.Span("s", Duration.ofSeconds(seconds), rate, Duration.ZERO, null);
    }

    /** Runs every producer on a clock that wakes randomly late, and counts the records due in each second. */
    private static long[] simulate(RateCurve curve, int producers) {
        long[] bySecond = new long[(int) (curve.end() / SECOND)];
        SplittableRandom lateness = new SplittableRandom(1);
        for (int producer = 0; producer < producers; producer++) {
            Pacer pacer = new Pacer(curve, producer, producers);
            long now = curve.start();
            for (long due = pacer.due(now); due != Pacer.NEVER; due = pacer.due(now)) {
                if (due > now) {
                    now = due + lateness.nextInt(3_000_000);
                } else {
                    pacer.advance(1);
                    if (due >= 0) {
                        bySecond[(int) (due / SECOND)]++;
                    }
                }
            }
        }
        return bySecond;
    }

    @ParameterizedTest
    @CsvSource({"0.5, 1, 60, 30", "0.5, 3, 60, 30", "350, 3, 30, 10500", "1000000, 7, 5, 5000000"})
    void theProducersSendExactlyThePlannedCount(double rate, int producers, int seconds, long records) {
        assertThat(Arrays.stream(simulate(curve(2, null, span(seconds, rate)), producers))
                        .sum())
                .isEqualTo(records);
    }

    @Property(seed = "1", tries = 200)
    void phasesAndBurstsComeOutWithinOneRecord(
            @ForAll @DoubleRange(min = 0.1, max = 500) double first,
            @ForAll @DoubleRange(min = 0.1, max = 500) double second,
            @ForAll @DoubleRange(min = 0.1, max = 900) double burst,
            @ForAll @IntRange(min = 1, max = 9) int producers) {
        RateCurve curve = curve(
                1,
                new Timeline.Burst(burst, Duration.ofSeconds(1), Duration.ofSeconds(4)),
                span(6, first),
                span(6, second));
        assertThat((double) Arrays.stream(simulate(curve, producers)).sum())
                .isCloseTo(3 * burst + 4 * first + 5 * second, within(1.0));
    }

    @Property(seed = "2", tries = 200)
    void aRampHoldsTheRecordsOfItsMeanRate(
            @ForAll @DoubleRange(min = 0.1, max = 900) double from,
            @ForAll @DoubleRange(min = 0.1, max = 900) double to,
            @ForAll @IntRange(min = 1, max = 9) int producers) {
        RateCurve curve = curve(
                1, null, span(2, 10.0), new Timeline.Span("ramp", Duration.ofSeconds(7), from, Duration.ZERO, to));
        double expected = 20 + 7 * (from + to) / 2;

        assertThat((double) Arrays.stream(simulate(curve, producers)).sum()).isCloseTo(expected, within(1.0));
        assertThat(curve.records(0, curve.end())).isCloseTo(expected, within(1e-6));
    }

    @Test
    void burstsAreASquareWaveOverAllProducers() {
        long[] bySecond = simulate(
                curve(0, new Timeline.Burst(30_000, Duration.ofSeconds(3), Duration.ofSeconds(12)), span(24, 5000.0)),
                3);
        IntStream.range(0, 24)
                .forEach(second -> assertThat(bySecond[second]).isCloseTo(second % 12 < 3 ? 30_000 : 5000, within(1L)));
    }

    @Test
    void aStallKeepsDueTimesButSkipsUnsentWarmUpRecords() {
        Pacer pacer = new Pacer(curve(10, null, span(30, 1000.0)), 0, 1);
        assertThat(pacer.due(-5 * SECOND)).isEqualTo(-10 * SECOND);
        assertThat(pacer.due(6 * SECOND)).isZero();
        assertThat(pacer.dueBy(6 * SECOND)).isEqualTo(6001);
    }

    @Test
    void withUnlimitedARecordIsDueWhenItCanBeSent() {
        Pacer pacer = new Pacer(curve(0, null, span(1, null), span(1, 10.0)), 0, 1);
        assertThat(pacer.due(123)).isEqualTo(123);
        pacer.advance(1_000_000);
        assertThat(pacer.due(SECOND + 5)).isEqualTo(SECOND);
    }

    @Test
    void processingTimeIsRightOnAverageThoughSleepsOvershoot() {
        AtomicLong clock = new AtomicLong();
        ProcessingDelay work = new ProcessingDelay(clock::get, nanos -> clock.addAndGet(nanos + 700_000));
        IntStream.range(0, 10_000).forEach(record -> work.apply(250_000));
        assertThat(clock.get()).isBetween(2_500_000_000L, 2_500_700_000L);
    }
}
