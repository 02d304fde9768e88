package io.kafkabench.core.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.results.Lag;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.ResultsBuilder;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Window;
import io.kafkabench.core.Specs;
import io.kafkabench.core.verdict.SustainedRateCheck;
import io.kafkabench.protocol.plan.Workload;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Runs searches against simulated clusters, whose capacities are drawn from a seed. */
class CapacitySearchTest {
    private static final CapacitySearch SEARCH = new CapacitySearch(1000, 2_000_000, 0.05);

    private static final Workload WORKLOAD = Specs.workload("consumers: {groups: 0}");

    private static final Workload SEARCHED = Specs.workload("consumers: {groups: 0}, search: {maxRate: 2000}");

    private record Found(CapacitySearch.Bracket bracket, int steps) {}

    private static Found search(DoubleFunction<CapacitySearch.Attempt> cluster) {
        List<CapacitySearch.Attempt> trials = new ArrayList<>();
        for (OptionalDouble rate = SEARCH.next(trials); rate.isPresent(); rate = SEARCH.next(trials)) {
            trials.add(cluster.apply(rate.getAsDouble()));
        }
        return new Found(SEARCH.bracket(trials), trials.size());
    }

    private static CapacitySearch.Attempt trial(double rate, double holds, double cap) {
        return new CapacitySearch.Attempt(rate, rate <= holds, Math.min(rate, cap), false);
    }

    /** Searches 500 clusters and returns the median number of steps. */
    private static int medianSteps(
            BiFunction<Double, Random, Map.Entry<Double, DoubleFunction<CapacitySearch.Attempt>>> clusters,
            double tolerance) {
        List<Integer> steps = new ArrayList<>();
        for (int seed = 0; seed < 500; seed++) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            var cluster = clusters.apply(5000 * Math.pow(300, random.nextDouble()), random);
            Found found = search(cluster.getValue());
            assertThat(found.bracket().settled()).as("seed %d", seed).isTrue();
            assertThat(found.bracket().passing())
                    .as("seed %d", seed)
                    .isBetween(cluster.getKey() / 1.05 * (1 - tolerance), cluster.getKey() * (1 + tolerance));
            steps.add(found.steps());
        }
        return steps.stream().sorted().toList().get(250);
    }

    @Test
    void aHardCapTakesFourSteps() {
        assertThat(medianSteps((cap, random) -> Map.entry(cap, rate -> trial(rate, cap, cap)), 0))
                .isEqualTo(4);
    }

    @Test
    void aLatencyKneeBelowTheCapTakesEightOrFewer() {
        assertThat(medianSteps(
                        (cap, random) -> {
                            double knee = cap * (0.5 + 0.45 * random.nextDouble());
                            return Map.entry(knee, rate -> trial(rate, knee, cap));
                        },
                        0))
                .isLessThanOrEqualTo(8);
    }

    @Test
    void aCapThatVariesByTwoPercentIsFoundWithinTwoPercent() {
        assertThat(medianSteps(
                        (cap, random) -> Map.entry(cap, rate -> {
                            double now = cap * (0.98 + 0.04 * random.nextDouble());
                            return trial(rate, now, now);
                        }),
                        0.02))
                .isLessThanOrEqualTo(4);
    }

    @Test
    void oneBadStepAnywhereDoesNotCapTheSearch() {
        assertThat(medianSteps(
                        (cap, random) -> {
                            AtomicInteger untilBad = new AtomicInteger(random.nextInt(4));
                            return Map.entry(
                                    cap,
                                    rate -> untilBad.getAndDecrement() == 0
                                            ? trial(rate, 0, 0.7 * Math.min(rate, cap))
                                            : trial(rate, cap, cap));
                        },
                        0))
                .isLessThanOrEqualTo(6);
    }

    @Test
    void aCapThatHalvesLateInEachStepIsFoundAtTheHalf() {
        assertThat(medianSteps(
                        (cap, random) -> Map.entry(cap / 2 / 0.96, rate -> {
                            IntToDoubleFunction second = at -> Math.min(rate, at < 15 ? cap : cap / 2);
                            List<StepResult.Sample> series = series(rate, second, at -> 0);
                            return new CapacitySearch.Attempt(
                                    rate,
                                    shortfall(rate, second, at -> 0).isEmpty(),
                                    SustainedRateCheck.achievedRateAtEnd(results(series), series, WORKLOAD),
                                    false);
                        }),
                        0.01))
                .isLessThanOrEqualTo(6);
    }

    @Test
    void aBrokerQuotaTakesFiveStepsOrFewer() {
        assertThat(medianSteps(
                        (quota, random) -> {
                            // The generator decides how long the first burst takes.
                            double fastest = quota * (2 + 20 * Math.pow(random.nextDouble(), 2));
                            return Map.entry(highestRateUnder(quota), rate -> underQuota(rate, quota, fastest, random));
                        },
                        0))
                .isLessThanOrEqualTo(5);
    }

    @Test
    void oneBadStepUnderAQuotaDoesNotCapTheSearch() {
        assertThat(medianSteps(
                        (quota, random) -> {
                            AtomicInteger untilBad = new AtomicInteger(random.nextInt(4));
                            return Map.entry(
                                    highestRateUnder(quota),
                                    rate -> untilBad.getAndDecrement() == 0
                                            ? new CapacitySearch.Attempt(rate, false, 0.7 * Math.min(rate, quota), true)
                                            : underQuota(rate, quota, 5 * quota, random));
                        },
                        0))
                .isLessThanOrEqualTo(10);
    }

    @Test
    void aThrottleThatIsNotTheLimitDoesNotMisleadTheSearch() {
        assertThat(medianSteps(
                        (cap, random) -> {
                            double knee = cap * (0.5 + 0.45 * random.nextDouble());
                            return Map.entry(
                                    knee,
                                    rate -> new CapacitySearch.Attempt(rate, rate <= knee, Math.min(rate, cap), true));
                        },
                        0))
                .isLessThanOrEqualTo(9);
    }

    @Test
    void aStepThatEndsInAThrottlePauseStillShowsTheQuota() {
        // A real broker gave these rates, with a quota of 1,925 records/s. The warm-up is the first five seconds.
        double[] produced = {2313, 2355, 2499, 2507, 2577, 2356, 2354, 2477, 1596, 360, 180};
        List<StepResult.Sample> series = series(2458, -5, 6, at -> produced[at + 5], at -> 0);
        assertThat(SustainedRateCheck.achievedRateUnderQuota(results(series), series, WORKLOAD))
                .isEqualTo(21_574 / 11.0);
    }

    /** A step passes with 99% of its records, and the window holds two pauses that each cost 11 seconds' excess. */
    private static double highestRateUnder(double quota) {
        return (22 * quota + 2) / (22 - 0.2);
    }

    /**
     * Runs a step with the default timing against the default quota windows. The broker takes 11 seconds' worth of the
     * quota in any 11 seconds, however early it comes, and after that about one request per second.
     */
    private static CapacitySearch.Attempt underQuota(double rate, double quota, double fastest, Random random) {
        double[] produced = new double[25];
        double waiting = 0;
        boolean throttled = false;
        int end = produced.length;
        List<StepResult.Sample> series = List.of();
        for (int second = 0; second < end; second++) {
            double recent =
                    Arrays.stream(produced, Math.max(0, second - 10), second).sum();
            double allowed = Math.max(11 * quota - recent, 0.09 * quota);
            double offered = Math.min(waiting + rate, fastest);
            produced[second] = Math.min(offered, allowed);
            waiting += rate - produced[second];
            throttled |= second >= 5 && allowed < offered;
            series = series(rate, -5, second - 4, at -> produced[at + 5], at -> 0);
            if (second >= 5 && SustainedRateCheck.shouldAbort(results(series), SEARCHED, rate)) {
                // The workers learn of it a moment later.
                end = Math.min(end, second + 2 + random.nextInt(2));
            }
        }
        Results results = results(series);
        return new CapacitySearch.Attempt(
                rate,
                SustainedRateCheck.shortfall(results, series, SEARCHED, rate).isEmpty(),
                throttled
                        ? SustainedRateCheck.achievedRateUnderQuota(results, series, SEARCHED)
                        : SustainedRateCheck.achievedRateAtEnd(results, series, SEARCHED),
                throttled);
    }

    @Test
    void lagThatIsStillGrowingFailsAStepAndSteadyLagDoesNot() {
        assertThat(shortfall(1000, at -> 1000, at -> 30L * at))
                .contains("consumer lag was still growing, at 570 records");
        assertThat(shortfall(1000, at -> 1000, at -> 600)).isEmpty();
        assertThat(shortfall(1000, at -> 1000, at -> 200L * (60 + at)))
                .as("on top of a long warm-up's")
                .isPresent();
        assertThat(shortfall(1000, at -> 0, at -> 0)).contains("no record was acknowledged");
    }

    @Test
    void aWindowThatOnlyWorkedOffTheWarmUpGivesItsRate() {
        List<StepResult.Sample> series = series(1000, at -> 300, at -> 0);
        Results measured = results(series);
        Results behind = ResultsBuilder.builder(measured)
                .produce(new Produce(0, 0, 0, 0, 300, null, 0, null, null, null, null, null, null, null))
                .build();
        assertThat(SustainedRateCheck.shortfall(behind, series, WORKLOAD, 1000)
                        .map(SustainedRateCheck.Unsustained::text))
                .contains("producers reached 300 of 1,000 records/s, and never got past the warm-up's records");
    }

    @Test
    void recordsThatAwaitTheirCommitDoNotCountAsAFallingRate() {
        // The last five seconds contain two commits, each with two seconds of records.
        List<StepResult.Sample> series = series(1000, at -> at % 2 == 0 ? 2000 : 0, at -> 0);
        Workload transactional = Specs.workload("producers: {transaction: {duration: 2s}}");
        assertThat(SustainedRateCheck.shortfall(results(series), series, transactional, 1000))
                .isEmpty();
        assertThat(SustainedRateCheck.shortfall(results(series), series, WORKLOAD, 1000)
                        .map(SustainedRateCheck.Unsustained::text))
                .contains("producers fell to 800 of 1,000 records/s late in the step");
    }

    @Test
    void theEndsOfTheRangeAreReportedAsSuch() {
        assertThat(search(rate -> trial(rate, 3e6, 3e6)))
                .isEqualTo(new Found(new CapacitySearch.Bracket(2e6, null, true), 2));
        Found none = search(rate -> trial(rate, 0, 500_000));
        assertThat(none.bracket()).isEqualTo(new CapacitySearch.Bracket(null, 1000.0, true));
        assertThat(none.steps()).isLessThanOrEqualTo(8);
    }

    private static Optional<String> shortfall(double rate, IntToDoubleFunction produced, IntToLongFunction lag) {
        List<StepResult.Sample> series = series(rate, produced, lag);
        return SustainedRateCheck.shortfall(results(series), series, WORKLOAD, rate)
                .map(SustainedRateCheck.Unsustained::text);
    }

    private static List<StepResult.Sample> series(double rate, IntToDoubleFunction produced, IntToLongFunction lag) {
        return series(rate, 0, 20, produced, lag);
    }

    private static List<StepResult.Sample> series(
            double rate, int from, int to, IntToDoubleFunction produced, IntToLongFunction lag) {
        return IntStream.range(from, to)
                .mapToObj(at -> new StepResult.Sample(
                        at,
                        1,
                        rate,
                        produced.applyAsDouble(at),
                        0,
                        0,
                        0,
                        0,
                        lag.applyAsLong(at),
                        0,
                        0,
                        0,
                        0,
                        null,
                        null))
                .toList();
    }

    private static Results results(List<StepResult.Sample> series) {
        List<StepResult.Sample> window =
                series.stream().filter(point -> point.startSeconds() >= 0).toList();
        double records = window.stream()
                .mapToDouble(StepResult.Sample::producedPerSecond)
                .sum();
        Produce produce = new Produce(
                (long) records, 0, 0, 0, records / window.size(), null, 0, null, null, null, null, null, null, null);
        return ResultsBuilder.builder()
                .window(new Window(Instant.EPOCH, Instant.EPOCH, window.size()))
                .produce(produce)
                .lag(new Lag(0, series.get(series.size() - 1).lagRecords(), null, null))
                .build();
    }
}
