package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.metric.ThresholdParser;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Applies the user's thresholds to results, and the default thresholds to measured metrics that have none. */
public final class ThresholdEvaluator {
    private static final List<Threshold> BY_DEFAULT =
            List.of(ThresholdParser.parse("produce.failed <= 0"), ThresholdParser.parse("delivery.lost <= 0"));

    private final Results results;
    private final Map<Threshold, ThresholdResult> outcomes = new LinkedHashMap<>();

    public ThresholdEvaluator(
            List<Threshold> rules, Results results, List<StepResult.PhaseResult> phases, @Nullable Results baseline) {
        this.results = results;
        for (Threshold rule : rules) {
            ThresholdResult result = rule.evaluate(results, phases, baseline);
            boolean unproven = result.outcome() == ThresholdResult.Outcome.Passed
                    && rule.metric().section().equals("endToEndLatency")
                    && missingSamples().isPresent();
            outcomes.put(
                    rule,
                    unproven
                            ? new ThresholdResult(
                                    result.rule(), result.measured(), result.limit(), ThresholdResult.Outcome.Failed)
                            : result);
        }
        for (Threshold rule : BY_DEFAULT) {
            boolean ruled = outcomes.entrySet().stream()
                    .anyMatch(own -> own.getKey().metric().equals(rule.metric())
                            && own.getValue().outcome() != ThresholdResult.Outcome.Skipped);
            if (!ruled && rule.metric().valueIn(results, null) != null) {
                outcomes.put(rule, rule.evaluate(results, null));
            }
        }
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
        return result.rule().matches("\\s*disruption\\.(recovery|inSync).*")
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
        return holdsWith(rule, 0) ? rule.text() + " (" + missingSamples().orElseThrow() + ")" : describe(result(rule));
    }

    /** Describes the unread or unsent records. They have no end-to-end latency, but would have had the longest. */
    private Optional<String> missingSamples() {
        long unread = results.delivery() == null ? 0 : results.delivery().unread();
        long unsent = results.produce() == null ? 0 : results.produce().unsent();
        if (unread > 0) {
            return Optional.of(Decimals.exact((double) unread) + " records were never read");
        }
        return unsent > 0
                ? Optional.of(Decimals.exact((double) unsent) + " records were scheduled but never sent")
                : Optional.empty();
    }
}
