package io.kafkabench.core.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.results.Lag;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.results.Window;
import io.kafkabench.core.Specs;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.core.verdict.SustainedRateCheck;
import java.time.Instant;
import java.util.ArrayList;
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

    private static final Workload WORKLOAD =
            Specs.step("consumers: {groups: 0}").workload();

    private record Found(CapacitySearch.Bracket bracket, int steps) {}

    private static Found search(DoubleFunction<CapacitySearch.Trial> cluster) {
        List<CapacitySearch.Trial> trials = new ArrayList<>();
        for (OptionalDouble rate = SEARCH.next(trials); rate.isPresent(); rate = SEARCH.next(trials)) {
            trials.add(cluster.apply(rate.getAsDouble()));
        }
        return new Found(SEARCH.bracket(trials), trials.size());
    }

    private static CapacitySearch.Trial trial(double rate, double holds, double cap) {
        return new CapacitySearch.Trial(rate, rate <= holds, Math.min(rate, cap));
    }

    /** Searches 500 clusters and returns the median number of steps. */
    private static int medianSteps(
            BiFunction<Double, Random, Map.Entry<Double, DoubleFunction<CapacitySearch.Trial>>> clusters,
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
                .isLessThanOrEqualTo(8);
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
                .isLessThanOrEqualTo(10);
    }

    @Test
    void aCapThatHalvesLateInEachStepIsFoundAtTheHalf() {
        assertThat(medianSteps(
                        (cap, random) -> Map.entry(cap / 2 / 0.96, rate -> {
                            IntToDoubleFunction second = at -> Math.min(rate, at < 15 ? cap : cap / 2);
                            List<StepResult.Sample> series = series(rate, second, at -> 0);
                            return new CapacitySearch.Trial(
                                    rate,
                                    shortfall(rate, second, at -> 0).isEmpty(),
                                    SustainedRateCheck.achievedRateAtEnd(results(series), series, WORKLOAD));
                        }),
                        0.01))
                .isLessThanOrEqualTo(8);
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
    void recordsThatAwaitTheirCommitDoNotCountAsAFallingRate() {
        // The last five seconds contain two commits, each with two seconds of records.
        List<StepResult.Sample> series = series(1000, at -> at % 2 == 0 ? 2000 : 0, at -> 0);
        Workload transactional =
                Specs.step("producers: {transaction: {duration: 2s}}").workload();
        assertThat(SustainedRateCheck.shortfall(results(series), series, transactional, 1000))
                .isEmpty();
        assertThat(SustainedRateCheck.shortfall(results(series), series, WORKLOAD, 1000))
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
        return SustainedRateCheck.shortfall(results(series), series, WORKLOAD, rate);
    }

    private static List<StepResult.Sample> series(double rate, IntToDoubleFunction produced, IntToLongFunction lag) {
        return IntStream.range(0, 20)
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
        double records = series.stream()
                .mapToDouble(StepResult.Sample::producedPerSecond)
                .sum();
        Produce produce = new Produce((long) records, 0, 0, 0, records / 20, null, 0, null, null, null);
        return new Results(
                false,
                new Window(Instant.EPOCH, Instant.EPOCH, 20),
                produce,
                null,
                null,
                null,
                null,
                null,
                new Lag(0, series.get(19).lagRecords(), null, null),
                null,
                null,
                null,
                null);
    }
}
