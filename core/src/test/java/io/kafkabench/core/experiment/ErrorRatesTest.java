package io.kafkabench.core.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.sim.NoisyRuns;
import io.kafkabench.core.sim.SimulatedRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Counts how often comparisons come out right and wrong under noise. The figures in docs/comparing.md are what it prints. */
@Tag("slow")
class ErrorRatesTest {
    private static final int RUNS = 200;
    private static final String VARIANTS = "variants: [{name: a}, {name: b}], ";
    private static final String RULE = "thresholds: ['endToEndLatency.p99Ms <= variants.a + 20%']";
    private static final String CHOOSE = "choose: {lowest: endToEndLatency.p99Ms}";

    private record Outcome(BenchmarkStatus status, int steps, int rounds) {
        boolean names(String candidate) {
            return status.choice() != null && candidate.equals(status.choice().name());
        }
    }

    private static List<Outcome> outcomes(String title, int count, Function<NoisyRuns, SimulatedRun> run) {
        List<Outcome> all = IntStream.range(0, count)
                .parallel()
                .mapToObj(seed -> run.apply(new NoisyRuns(seed)))
                .map(each -> new Outcome(
                        each.result.status(),
                        each.steps.size(),
                        each.result.combinations().stream()
                                .mapToInt(candidate -> candidate.steps().size())
                                .max()
                                .orElseThrow()))
                .toList();
        System.out.printf(
                "%s: passed %.1f%%, failed %.1f%%, a winner in %.1f%%, median rounds %d, most steps %d%n",
                title,
                ended(all, Phase.Passed),
                ended(all, Phase.Failed),
                percent(all, ErrorRatesTest::hasWinner),
                medianRounds(all),
                all.stream().mapToInt(Outcome::steps).max().orElseThrow());
        return all;
    }

    private static boolean hasWinner(Outcome outcome) {
        return outcome.status.choice() != null && outcome.status.choice().name() != null;
    }

    private static double percent(List<Outcome> all, Predicate<Outcome> which) {
        return 100.0 * all.stream().filter(which).count() / all.size();
    }

    private static double ended(List<Outcome> all, Phase phase) {
        return percent(all, each -> each.status.phase() == phase);
    }

    private static int medianRounds(List<Outcome> all) {
        return all.stream().map(Outcome::rounds).sorted().toList().get(all.size() / 2);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 0.98})
    void equalVariantsPassAndHaveNoWinner(double driftPerStep) {
        List<Outcome> gated = outcomes(
                "equal, drift " + driftPerStep,
                RUNS,
                runs -> runs.run(VARIANTS + RULE, List.of(), plan -> Math.pow(driftPerStep, plan.index())));
        List<Outcome> chosen = outcomes(
                "equal with choose, drift " + driftPerStep,
                RUNS,
                runs -> runs.run(
                        VARIANTS + RULE + ", " + CHOOSE, List.of(), plan -> Math.pow(driftPerStep, plan.index())));

        assertThat(ended(gated, Phase.Passed)).isGreaterThanOrEqualTo(95);
        assertThat(ended(gated, Phase.Failed)).isLessThan(1);
        assertThat(percent(chosen, ErrorRatesTest::hasWinner)).isLessThan(5);
        assertThat(List.of(medianRounds(gated), medianRounds(chosen))).allMatch(rounds -> rounds <= 6);
    }

    @Test
    void aSlowerVariantFails() {
        List<Outcome> all = outcomes(
                "40% slower", RUNS, runs -> runs.run(VARIANTS + RULE, List.of(), plan -> plan.target() == 1 ? 1.4 : 1));

        assertThat(ended(all, Phase.Failed)).isGreaterThanOrEqualTo(90);
        assertThat(ended(all, Phase.Passed)).isLessThan(1);
    }

    @Test
    void aBetterVariantIsChosen() {
        assertThat(percent(
                        outcomes(
                                "25% better",
                                RUNS,
                                runs -> runs.run(
                                        VARIANTS + CHOOSE, List.of(), plan -> plan.target() == 1 ? 1 / 1.25 : 1)),
                        each -> each.names("b")))
                .isGreaterThanOrEqualTo(95);
    }

    @Test
    @Tag("full")
    void theBestOfSeventyTwoIsFoundCheaply() {
        String best = "seed=5, linger.ms=2";
        List<Outcome> all = outcomes(
                "one of 72",
                RUNS / 5,
                runs -> runs.run(
                        "sweep: [{field: records.seed, values: [1, 2, 3, 4, 5, 6, 7, 8, 9]}, {field: producers.config.linger.ms, values: [0, 1, 2, 3, 4, 5, 6, 7]}], "
                                + CHOOSE,
                        List.of(),
                        plan -> plan.workloads().get(0).records().seed() == 5
                                        && plan.workloads()
                                                .get(0)
                                                .producers()
                                                .config()
                                                .get("linger.ms")
                                                .equals("2")
                                ? 1 / 1.25
                                : 1));

        double found = percent(
                all, each -> each.names(best) || each.status.choice().ties().contains(best));
        System.out.printf("one of 72: chosen or tied %.1f%%%n", found);
        assertThat(found).isGreaterThanOrEqualTo(95);
        assertThat(all).allMatch(each -> each.steps <= 250);
    }

    @ParameterizedTest
    @CsvSource({"'repeat: 3, ', 1", "'repeat: 3, ', 1.4", "'', 1", "'', 1.4"})
    void aNightlyRunFailsOnlyIfItIsSlower(String repeat, double slower) {
        String spec = repeat + "thresholds: ['endToEndLatency.p99Ms <= baseline + 20%']";
        List<Outcome> all = outcomes("nightly, " + repeat + slower, RUNS, runs -> {
            List<RunResult> baseline = new ArrayList<>();
            DoubleFunction<SimulatedRun> night = factor -> {
                double tonight = factor * runs.noise(0.05);
                return runs.run(spec, List.copyOf(baseline), plan -> tonight);
            };
            while (baseline.size() < 5) {
                Optional.of(night.apply(1).result)
                        .filter(result -> result.status().phase() == Phase.Passed)
                        .ifPresent(baseline::add);
            }
            return night.apply(slower);
        });

        assertThat(ended(all, slower == 1 ? Phase.Passed : Phase.Failed)).isGreaterThanOrEqualTo(slower == 1 ? 95 : 90);
        assertThat(ended(all, slower == 1 ? Phase.Failed : Phase.Passed)).isLessThan(slower == 1 ? 1 : 3);
    }
}
