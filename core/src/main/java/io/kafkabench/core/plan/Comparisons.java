package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.spec.VariantSpec;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.text.Spelling;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Holds what a run compares, and in how many rounds.
 *
 * @param rules the thresholds on the baseline or on a variant
 * @param repeat the rounds that run in any case, unless a candidate is dropped
 */
public record Comparisons(List<Threshold> rules, Optional<Goal> goal, int repeat, int maxRepeat) {
    private static final int DEFAULT_REPEAT = 4;
    private static final int DEFAULT_MAX_REPEAT = 12;

    /** Two steps of one run tell the noise between steps from the drift between runs. */
    private static final int DEFAULT_BASELINE_REPEAT = 2;

    /** Each step's value of these is carried in the control document. */
    private static final int MAX_MEASURES = 12;

    static Comparisons of(BenchmarkSpec spec, List<Threshold> thresholds, FieldParser fields) {
        List<Threshold> rules =
                thresholds.stream().filter(Threshold::isRelative).toList();
        int usual = spec.search() != null
                ? 1
                : spec.variants() != null || spec.choose() != null
                        ? DEFAULT_REPEAT
                        : rules.isEmpty() ? 1 : DEFAULT_BASELINE_REPEAT;
        int repeat = requireNonNullElse(spec.repeat(), Math.min(usual, requireNonNullElse(spec.maxRepeat(), usual)));
        boolean adapts = spec.search() == null && (spec.choose() != null || !rules.isEmpty());
        Comparisons comparisons = new Comparisons(
                rules,
                Goal.of(spec.choose(), fields),
                repeat,
                requireNonNullElse(spec.maxRepeat(), adapts ? Math.max(DEFAULT_MAX_REPEAT, repeat + 2) : repeat));
        if (!adapts) {
            fields.forbid(
                    "maxRepeat",
                    spec.maxRepeat(),
                    spec.search() != null
                            ? "cannot go with a search, which repeats steps by itself"
                            : "has no effect without choose, or a threshold on the baseline or a variant");
        } else if (comparisons.maxRepeat < repeat) {
            fields.refuse("maxRepeat", spec.maxRepeat(), "must be at least repeat, " + repeat);
        }
        comparisons.check(spec, thresholds, fields);
        return comparisons;
    }

    private void check(BenchmarkSpec spec, List<Threshold> thresholds, FieldParser fields) {
        List<String> variants = Stream.ofNullable(spec.variants())
                .flatMap(List::stream)
                .map(VariantSpec::name)
                .toList();
        for (Threshold rule : rules.stream().filter(each -> !each.onBaseline()).toList()) {
            String field = "thresholds[" + thresholds.indexOf(rule) + "]";
            if (!variants.contains(rule.variant())) {
                fields.refuse(
                        field,
                        rule.text(),
                        "names no variant; "
                                + (variants.isEmpty()
                                        ? "add spec.variants"
                                        : Spelling.suggest(rule.variant(), variants)));
            } else if (spec.search() != null && !isOfASearch(rule.measure())) {
                fields.refuse(field, rule.text(), NOT_OF_A_SEARCH);
            } else if (spec.search() == null && maxRepeat < 3) {
                fields.refuse(
                        "maxRepeat",
                        maxRepeat,
                        "must be at least 3 for a threshold on a variant, which fewer rounds cannot decide");
            }
        }
        goal.ifPresent(wanted -> {
            if (spec.variants() == null && spec.sweep() == null) {
                fields.refuse("choose", null, "needs variants or a sweep to choose from");
            } else if (spec.search() != null && !isOfASearch(wanted.measure())) {
                fields.refuse("choose." + wanted.word(), wanted.measure().path(), NOT_OF_A_SEARCH);
            } else if (spec.search() == null && maxRepeat < 3) {
                fields.refuse(
                        "maxRepeat",
                        maxRepeat,
                        "must be at least 3 with choose, since a winner is confirmed on two new rounds");
            } else if (rules.stream().anyMatch(Threshold::onBaseline)) {
                fields.refuse(
                        "choose",
                        null,
                        "cannot go with a threshold on the baseline, which a candidate that lost would lack. Compare with a variant, such as variants.NAME + 20%");
            }
        });
        if (measures().size() > MAX_MEASURES) {
            fields.refuse(
                    "thresholds",
                    null,
                    "compare " + measures().size() + " metrics with the baseline or a variant, and the most is "
                            + MAX_MEASURES + "; split them over several benchmarks");
        }
    }

    private static final String NOT_OF_A_SEARCH =
            "would compare steps at different rates. With a search, use a metric under capacity or cost";

    /** Returns true for a metric that describes a search's answer, and not the step that happened to run at it. */
    public static boolean isOfASearch(Measure measure) {
        return measure.metric().isCapacity() || measure.metric().section().equals("cost");
    }

    /** Returns the metrics that decide something, in the order of each step's samples. */
    public List<Measure> measures() {
        return Stream.concat(goal.map(Goal::measure).stream(), rules.stream().map(Threshold::measure))
                .distinct()
                .toList();
    }

    /** Returns how many rivals may run beside the best candidate in a round. The bound falls, so that a large sweep stays affordable. */
    public static int maxRivals(int candidates, int round) {
        return round < 2
                ? candidates
                : Math.max(4, (int) Math.ceil(candidates / (3.0 * (1 << Math.min(2, round - 2)))));
    }

    public int leastSteps(int candidates) {
        return goal.isEmpty()
                ? candidates * repeat
                : candidates * Math.min(2, repeat)
                        + 2 * Math.max(0, Math.min(maxRepeat, repeat + 2) - Math.min(2, repeat));
    }

    public int mostSteps(int candidates) {
        return Math.min(
                RunPlanner.MAX_STEPS,
                IntStream.range(0, maxRepeat)
                        .map(round -> goal.isEmpty()
                                ? candidates
                                : Math.min(
                                        candidates,
                                        (1 + maxRivals(candidates, round))
                                                * (rules.stream().allMatch(Threshold::onBaseline) ? 1 : 2)))
                        .sum());
    }
}
