package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.status.ThresholdResultBuilder;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.statistics.Changes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Applies the user's thresholds to results, and the default thresholds to measured metrics that have none. */
public final class ThresholdEvaluator {

    private final Scope totals;
    private final Map<String, Scope> workloads;
    private final Map<Threshold, ThresholdResult> outcomes = new LinkedHashMap<>();

    public record Scope(Results results, List<StepResult.PhaseResult> phases, int groups) {
        public Scope(Results results) {
            this(results, List.of(), 0);
        }
    }

    /** Counts the records that have no end-to-end latency, and would have had the longest. */
    record MissingSamples(long unread, long unsent) {
        boolean any() {
            return unread + unsent > 0;
        }

        String describe() {
            return unread > 0
                    ? Decimals.count(unread) + " records were never read"
                    : Decimals.count(unsent) + " records were scheduled but never sent";
        }
    }

    /** Each of the {@code compared} metrics must have been measured, for all the records that it covers. */
    public ThresholdEvaluator(
            List<Threshold> rules, List<Measure> compared, Scope totals, Map<String, Scope> workloads) {
        this.totals = totals;
        this.workloads = workloads;
        List<Threshold> measured = compared.stream()
                .map(each ->
                        Threshold.absolute("the comparison of " + each.path(), each, Threshold.Comparison.AtLeast, 0))
                .toList();
        for (Threshold rule : Stream.concat(rules.stream(), measured.stream()).toList()) {
            Scope scope = scope(rule);
            ThresholdResult result = rule.evaluate(scope.results(), scope.phases());
            boolean unproven = result.outcome() == ThresholdResult.Outcome.Passed
                    && rule.metric().section().equals("endToEndLatency")
                    && missingSamples(rule).any();
            outcomes.put(
                    rule,
                    unproven
                            ? ThresholdResultBuilder.builder(result)
                                    .outcome(ThresholdResult.Outcome.Failed)
                                    .build()
                            : result);
        }
        measured.forEach(rule -> outcomes.computeIfPresent(
                rule, (same, result) -> result.outcome() == ThresholdResult.Outcome.Passed ? null : result));
        DefaultThresholds.beside(rules, workloads.keySet())
                .filter(rule -> rule.metric().valueIn(scope(rule).results(), null) != null)
                .forEach(rule -> outcomes.put(rule, rule.evaluate(scope(rule).results(), List.of())));
    }

    private Scope scope(Threshold rule) {
        return rule.workload() == null ? totals : requireNonNull(workloads.get(rule.workload()));
    }

    public List<ThresholdResult> results() {
        return List.copyOf(outcomes.values());
    }

    public static String describe(ThresholdResult result) {
        String limit = (result.reference() == null ? "" : ", reference " + Decimals.exact(result.reference()))
                + Changes.of(result)
                        .map(change -> ", change " + Changes.describe(change))
                        .orElse("")
                + (result.limit() == null ? "" : ", limit " + Decimals.exact(result.limit()));
        return result.rule() + " ("
                + (result.measured() == null ? "not measured" : "measured " + Decimals.exact(result.measured()))
                + limit
                + ")";
    }

    /** Returns the message of a pass. */
    public static String passed(List<ThresholdResult> results) {
        long held = results.stream()
                .filter(each -> each.outcome() == ThresholdResult.Outcome.Passed)
                .count();
        return (held == 0
                        ? "Finished, with no threshold to meet"
                        : held == 1 ? "The threshold holds" : "All " + held + " thresholds hold")
                + skipped(results);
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
                : "; " + skipped + (skipped == 1 ? " rule" : " rules")
                        + " skipped, since this run is the first and becomes the baseline";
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
                ? rule.text() + " (" + missingSamples(rule).describe() + ")"
                : result(rule).measured() == null
                                && Set.of("disruption.recoverySeconds", "disruption.inSyncSeconds")
                                        .contains(rule.metric().path())
                        ? rule.text() + " (not reached in the window)"
                        : describe(result(rule));
    }

    MissingSamples missingSamples(Threshold rule) {
        // A workload that only writes or only reads has no such latency to miss.
        List<MissingSamples> each = (rule.workload() != null || workloads.isEmpty()
                        ? Stream.of(scope(rule))
                        : workloads.values().stream())
                .filter(scope ->
                        scope.results().produce() != null && scope.results().consume() != null)
                .map(scope -> missingSamples(rule, scope))
                .toList();
        return new MissingSamples(
                each.stream().mapToLong(MissingSamples::unread).sum(),
                each.stream().mapToLong(MissingSamples::unsent).sum());
    }

    /** Only the records that were due in a phase count against a threshold on it. */
    private static MissingSamples missingSamples(Threshold rule, Scope scope) {
        long unread = scope.results().delivery() == null
                ? 0
                : scope.results().delivery().unread();
        long unsent = requireNonNull(scope.results().produce()).unsent();
        return rule.measure()
                .phaseIn(scope.phases())
                .map(phase -> {
                    long sent = requireNonNull(phase.produce()).records();
                    long scheduled = (long) (requireNonNullElse(phase.targetRecordsPerSecond(), 0.0) * phase.seconds());
                    return new MissingSamples(
                            Math.max(
                                    0,
                                    Math.min(
                                            unread,
                                            sent * scope.groups()
                                                    - requireNonNull(phase.consume())
                                                            .records())),
                            Math.max(0, Math.min(unsent, scheduled - sent - 1)));
                })
                .orElse(new MissingSamples(unread, unsent));
    }
}
