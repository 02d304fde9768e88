package io.kafkabench.core.verdict;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.api.results.GeneratorHealth;
import io.kafkabench.api.results.Lag;
import io.kafkabench.api.spec.DisruptionAction;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.Specs;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.merge.Reports;
import io.kafkabench.core.merge.StepMeasurement;
import io.kafkabench.core.plan.Step;
import io.kafkabench.protocol.report.DisruptionAttempt;
import io.kafkabench.protocol.report.DisruptionAttemptBuilder;
import io.kafkabench.protocol.report.DisruptionEffects;
import io.kafkabench.protocol.report.TimeSeries;
import io.kafkabench.protocol.report.WorkerMetrics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Merges and judges made-up reports of a 60-second step at 100 records a second, whose latency is 5 ms unless stated. */
class DisruptionResultsTest {
    private static final long SECOND = 1_000_000_000;

    private final long[] latencyMs = new long[60];
    private final long[] lag = new long[60];
    private final List<DisruptionEffects.Stall> stalls = new ArrayList<>();
    private final List<DisruptionEffects.Gap> gaps = new ArrayList<>();
    private final List<DisruptionEffects.Repeats> repeats = new ArrayList<>();
    private final List<DisruptionAttempt> attempts = new ArrayList<>();
    private Step step;
    private Reports reports;

    private void plan(String thresholds, int... starts) {
        Arrays.fill(latencyMs, 5);
        step = Specs.step("warmup: 0s, duration: 60s, producers: {rate: 100}, thresholds: ["
                + thresholds + "], disruptions: ["
                + Arrays.stream(starts)
                        .mapToObj(at -> "{at: " + at + "s, action: Kill}")
                        .collect(joining(","))
                + "]");
        for (int at : starts) {
            attempts.add(new DisruptionAttempt(
                    attempts.size(),
                    DisruptionAction.Kill,
                    DisruptionAttempt.State.Done,
                    1,
                    null,
                    1,
                    1,
                    at * SECOND,
                    at * SECOND,
                    (at + 7) * SECOND,
                    null));
        }
        reports = new Reports(step).acknowledged(0, 6000).latency(Duration.ofMillis(5), 6000);
        reports.lag = new Lag(0, 0, null, null);
    }

    private void change(int index, UnaryOperator<DisruptionAttemptBuilder> change) {
        attempts.set(
                index,
                change.apply(DisruptionAttemptBuilder.builder(attempts.get(index)))
                        .build());
    }

    private void stall(double from, double to) {
        stalls.add(new DisruptionEffects.Stall((long) (from * SECOND), (long) (to * SECOND)));
    }

    private StepMeasurement measure() {
        WorkerMetrics.Count hundred = new WorkerMetrics.Count(100, 100);
        reports.series = new TimeSeries(
                1,
                IntStream.range(0, 60)
                        .mapToObj(second -> {
                            Histogram latency = Histograms.coarse();
                            latency.recordValueWithCount(1000 * latencyMs[second], 100);
                            return new TimeSeries.Point(
                                    hundred,
                                    hundred,
                                    0,
                                    lag[second],
                                    0,
                                    0,
                                    0,
                                    0,
                                    Histograms.encode(latency),
                                    Histograms.encode(latency));
                        })
                        .toList());
        reports.disruptions = attempts;
        reports.effects = new DisruptionEffects(stalls, gaps, repeats, List.of(), List.of());
        return Reports.mergeStep(step, gaps.isEmpty() ? reports.received(0, 6000) : reports);
    }

    private List<DisruptionResult> results() {
        return measure().totals().disruptions().results();
    }

    private Ending verdict() {
        return StepEvaluator.evaluate(step, measure()).verdict();
    }

    @Test
    void anOutageCountsFromTheDisruptionAlthoughTheOtherPartitionsLookNormal() {
        plan("", 10);
        stall(2, 3.5);
        stall(9.9, 19.2);
        latencyMs[19] = 9000;
        latencyMs[20] = 400;

        assertThat(results()).singleElement().satisfies(kill -> {
            assertThat(List.of(kill.unavailableSeconds(), kill.recoverySeconds(), kill.inSyncSeconds()))
                    .containsExactly(9.2, 11.0, 7.0);
            assertThat(kill.before().ackLatency().maxMs()).isCloseTo(5, withinPercentage(1));
            assertThat(kill.during().endToEndLatency().p99Ms()).isCloseTo(9000, withinPercentage(1));
            assertThat(kill.after().ackLatency().maxMs()).isCloseTo(5, withinPercentage(1));
        });
    }

    @ParameterizedTest
    @CsvSource({"0,0,0", "12,13,3", "40,42,0", "40,43,33", "10,58,48", "10,59,", "57,60,"})
    void aShortSpikeAfterASteadyTimeIsNoRelapse(int slowFrom, int slowTo, Double recoverySeconds) {
        plan("", 10);
        Arrays.fill(latencyMs, slowFrom, slowTo, 300);

        assertThat(results().get(0).recoverySeconds()).isEqualTo(recoverySeconds);
    }

    @Test
    void aColdStartDoesNotRaiseTheLevel() {
        plan("", 10);
        latencyMs[0] = 2000;
        Arrays.fill(latencyMs, 10, 15, 300);
        assertThat(results().get(0).recoverySeconds()).isEqualTo(5);
    }

    @Test
    void lagMustReturnToo() {
        plan("", 10);
        Arrays.fill(lag, 11, 30, 500);
        assertThat(results().get(0).recoverySeconds()).isEqualTo(20);
    }

    @Test
    void eachDisruptionHasItsOwnFiguresAndTheResultsHaveTheWorst() {
        plan("", 10, 30);
        stall(10, 12);
        stall(30, 35);
        reports.received(0, 1000).received(1003, 3000).received(3020, 6000);
        gaps.add(new DisruptionEffects.Gap(12 * SECOND, 0, 0, 0, 1003));
        gaps.add(new DisruptionEffects.Gap(35 * SECOND, 0, 0, 0, 3020));

        assertThat(results())
                .extracting(
                        DisruptionResult::unavailableSeconds,
                        DisruptionResult::recoverySeconds,
                        DisruptionResult::lost,
                        DisruptionResult::duplicated)
                .containsExactly(tuple(2.0, 2.0, 3L, 0L), tuple(5.0, 5.0, 20L, 0L));
    }

    @Test
    void lossThatCannotBeDatedIsGivenToNoDisruptionAndStillFails() {
        plan("", 10, 30);
        reports.received(0, 1000).received(1003, 5990).readTo(5990, true);
        gaps.add(new DisruptionEffects.Gap(12 * SECOND, 0, 0, 0, 1003));
        Measurement measured = measure().totals();

        assertThat(measured.results().delivery().lost()).isEqualTo(13);
        assertThat(measured.disruptions().results())
                .extracting(DisruptionResult::lost)
                .containsExactly(null, null);
        assertThat(StepEvaluator.evaluate(step, measure()).verdict().phase()).isEqualTo(Phase.Failed);
    }

    @Test
    void aDisruptionThatIsFollowedBeforeItsRecoveryRecoversWithTheNext() {
        plan("", 10, 30);
        Arrays.fill(latencyMs, 10, 40, 300);

        assertThat(results()).extracting(DisruptionResult::recoverySeconds).containsExactly(30.0, 10.0);
    }

    @Test
    void oneDisruptionWithNoRecoveryFailsTheThresholdWhateverTheOthersDid() {
        plan("disruption.recoverySeconds < 100", 10, 30);
        Arrays.fill(latencyMs, 30, 60, 300);

        assertThat(verdict())
                .extracting(Ending::phase, Ending::message)
                .containsExactly(Phase.Failed, "Missed disruption.recoverySeconds < 100 (not reached in the window)");
    }

    @Test
    void aPassSaysThatTheClusterDidNotRecover() {
        plan("", 10);
        change(0, attempt -> attempt.inSyncNanos(null));

        assertThat(verdict().message())
                .endsWith("but the cluster had not recovered from a disruption when the window closed");
    }

    @ParameterizedTest
    @EnumSource(value = DisruptionAttempt.State.class, names = "Done", mode = EnumSource.Mode.EXCLUDE)
    void aStepCannotPassWithADisruptionLeftOut(DisruptionAttempt.State state) {
        plan("", 10, 30);
        change(1, attempt -> attempt.state(state));

        assertThat(verdict())
                .extracting(Ending::phase, Ending::reason)
                .containsExactly(Phase.Inconclusive, "DisruptionRefused");
    }

    @Test
    void aWorkerThatKnowsNoDisruptionsCannotPass() {
        plan("", 10);
        attempts.clear();

        assertThat(verdict().phase()).isEqualTo(Phase.Inconclusive);
    }

    @Test
    void aStarvedWorkerIsBlamedOnlyIfTheLatencyWasAlreadyHighBefore() {
        plan("ackLatency.p99Ms < 50", 10);
        reports.latency(Duration.ofSeconds(9), 900);
        reports.health = new GeneratorHealth(0.2, 2, 0.0, 0.1, 0.8, 0.3, 1, 0, 0, 0, 0, 0.9, null, null);
        assertThat(verdict().phase()).isEqualTo(Phase.Failed);

        Arrays.fill(latencyMs, 200);
        reports = new Reports(step)
                .acknowledged(0, 6000)
                .latency(Duration.ofMillis(5), 1)
                .latency(Duration.ofMillis(200), 5999);
        reports.health = new GeneratorHealth(0.2, 2, 0.0, 0.1, 0.8, 0, 1, 0, 0, 0, 0, 0.9, null, null);
        assertThat(verdict().reason()).isEqualTo("GeneratorLimited");
    }

    @Test
    void anEvictedBrokerThatIsStillWorkingHasShownNothing() {
        plan("disruption.unavailableSeconds < 5", 50);
        change(0, attempt -> attempt.stoppedNanos(null).inSyncNanos(null));

        assertThat(verdict())
                .extracting(Ending::phase, Ending::reason)
                .containsExactly(Phase.Inconclusive, "DisruptionMissed");
    }

    @Test
    void aSpikeCountsIfTheBrokerStopsOnlyThen() {
        plan("", 10);
        change(0, attempt -> attempt.stoppedNanos(31 * SECOND));
        latencyMs[30] = 300;

        assertThat(results().get(0).recoverySeconds()).isEqualTo(21);
    }

    @Test
    void recordsThatAClusterWhichStayedDownNeverGaveBackCannotPassEvenIfUnreadOnesAreAllowed() {
        plan("delivery.unread <= 50%", 50);
        change(0, attempt -> attempt.inSyncNanos(null));
        reports.received(0, 5000);
        gaps.add(new DisruptionEffects.Gap(0, 0, 0, 0, 0));

        assertThat(verdict())
                .extracting(Ending::phase, Ending::reason)
                .containsExactly(Phase.Inconclusive, "NotRecovered");
    }

    @Test
    void aWorkerThatUsedAllItsCpuIsStillBlamedForASlowRecovery() {
        plan("disruption.recoverySeconds < 5", 10);
        Arrays.fill(latencyMs, 10, 40, 300);
        reports.health = new GeneratorHealth(1.99, 2, 0.0, 0.1, 0.0, 0, 1, 0, 0, 0, 0, null, null, null);

        assertThat(verdict().reason()).isEqualTo("GeneratorLimited");
    }
}
