package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.metric.ThresholdParser;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies the user's thresholds to results, and the default thresholds to measured metrics that have none. */
public final class ThresholdEvaluator {
    private static final List<String> BY_DEFAULT = List.of("produce.failed <= 0", "delivery.lost <= 0");

    private final Scope totals;
    private final Map<String, Scope> workloads;
    private final Map<Threshold, ThresholdResult> outcomes = new LinkedHashMap<>();

    /** Holds what a threshold is evaluated on: the whole step, or one named workload. */
    public record Scope(
            Results results,
            List<StepResult.PhaseResult> phases,
            @Nullable Results baseline) {}

    public ThresholdEvaluator(List<Threshold> rules, Scope totals, Map<String, Scope> workloads) {
        this.totals = totals;
        this.workloads = workloads;
        for (Threshold rule : rules) {
            Scope scope = scope(rule);
            ThresholdResult result = rule.evaluate(scope.results(), scope.phases(), scope.baseline());
            boolean unproven = result.outcome() == ThresholdResult.Outcome.Passed
                    && rule.metric().section().equals("endToEndLatency")
                    && missingSamples(rule).isPresent();
            outcomes.put(
                    rule,
                    unproven
                            ? new ThresholdResult(
                                    result.rule(), result.measured(), result.limit(), ThresholdResult.Outcome.Failed)
                            : result);
        }
        BY_DEFAULT.forEach(this::addDefault);
    }

    /** A threshold on one workload replaces the default for that workload alone. */
    private void addDefault(String text) {
        Metric metric = ThresholdParser.parse(text).metric();
        List<Threshold> own = outcomes.keySet().stream()
                .filter(rule ->
                        rule.metric().equals(metric) && result(rule).outcome() != ThresholdResult.Outcome.Skipped)
                .toList();
        Stream<String> needed = own.isEmpty()
                ? Stream.of(text)
                : workloads.keySet().stream()
                        .filter(name -> own.stream().noneMatch(rule -> rule.isAbout(name)))
                        .map(name -> "workloads." + name + "." + text);
        needed.map(ThresholdParser::parse)
                .filter(rule -> metric.valueIn(scope(rule).results(), null) != null)
                .forEach(rule -> outcomes.put(rule, rule.evaluate(scope(rule).results(), null)));
    }

    private Scope scope(Threshold rule) {
        return rule.workload() == null ? totals : requireNonNull(workloads.get(rule.workload()));
    }

    public List<ThresholdResult> results() {
        return List.copyOf(outcomes.values());
    }

    public static String describe(ThresholdResult result) {
        String limit = result.limit() == null ? "" : ", limit " + Decimals.exact(result.limit());
        return result.rule() + " ("
                + (result.measured() == null ? absence(result) : "measured " + Decimals.exact(result.measured()))
                + limit
                + ")";
    }

    private static String absence(ThresholdResult result) {
        return result.rule().matches("\\s*(workloads\\.[\\w-]+\\.)?disruption\\.(recovery|inSync).*")
                ? "not reached in the window"
                : "not measured";
    }

    /** Returns the text to append to the message of a pass. It is empty if no threshold was skipped. */
    public static String skipped(List<ThresholdResult> results) {
        long skipped = results.stream()
                .filter(each -> each.outcome() == ThresholdResult.Outcome.Skipped)
                .map(ThresholdResult::rule)
                .distinct()
                .count();
        return skipped == 0
                ? ""
                : "; " + skipped + (skipped == 1 ? " rule" : " rules") + " skipped for want of a baseline";
    }

    List<Threshold> withOutcome(ThresholdResult.Outcome outcome) {
        return outcomes.keySet().stream()
                .filter(rule -> result(rule).outcome() == outcome)
                .toList();
    }

    ThresholdResult result(Threshold rule) {
        return requireNonNull(outcomes.get(rule));
    }

    /** Returns true if the threshold would be met with {@code more} added to the measured value. */
    boolean holdsWith(Threshold rule, double more) {
        ThresholdResult result = result(rule);
        return result.measured() != null
                && rule.comparison().holds(result.measured() + more, requireNonNullElse(result.limit(), rule.value()));
    }

    String describeMiss(Threshold rule) {
        return holdsWith(rule, 0)
                ? rule.text() + " (" + missingSamples(rule).orElseThrow() + ")"
                : describe(result(rule));
    }

    /** Describes the unread or unsent records. They have no end-to-end latency, but would have had the longest. */
    private Optional<String> missingSamples(Threshold rule) {
        // A workload that only writes or only reads has no such latency to miss.
        List<Results> counted = rule.workload() != null || workloads.isEmpty()
                ? List.of(scope(rule).results())
                : workloads.values().stream()
                        .map(Scope::results)
                        .filter(each -> each.produce() != null && each.consume() != null)
                        .toList();
        long unread = counted.stream()
                .mapToLong(each -> each.delivery() == null ? 0 : each.delivery().unread())
                .sum();
        long unsent = counted.stream()
                .mapToLong(each -> each.produce() == null ? 0 : each.produce().unsent())
                .sum();
        if (unread > 0) {
            return Optional.of(Decimals.exact((double) unread) + " records were never read");
        }
        return unsent > 0
                ? Optional.of(Decimals.exact((double) unsent) + " records were scheduled but never sent")
                : Optional.empty();
    }
}
