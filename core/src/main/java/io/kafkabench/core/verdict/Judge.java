package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.search.Sustained;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a step's measurement into its verdict. */
public final class Judge {
    private static final String LOST = "delivery.lost";
    private static final List<Threshold> BY_DEFAULT =
            List.of(ThresholdParser.parse("produce.failed <= 0"), ThresholdParser.parse("delivery.lost <= 0"));

    private final Step step;
    private final Measurement measured;
    private final Blame blame;
    private final Map<Threshold, ThresholdResult> outcomes = new LinkedHashMap<>();

    public Judge(Step step, Measurement measured, @Nullable Results baseline) {
        this.step = step;
        this.measured = measured;
        this.blame = new Blame(step.plan(), measured);
        outcomes.putAll(apply(step.thresholds(), measured.results(), baseline));
    }

    /** The user's rules, and the default ones for metrics that were measured and have no rule in force. */
    public static Map<Threshold, ThresholdResult> apply(
            List<Threshold> rules, Results results, @Nullable Results baseline) {
        Map<Threshold, ThresholdResult> outcomes = new LinkedHashMap<>();
        for (Threshold rule : rules) {
            ThresholdResult outcome = rule.judge(results, baseline);
            boolean hidden = outcome.outcome() == ThresholdResult.Outcome.Passed
                    && rule.metric().section().equals("endToEndLatency")
                    && missingSamples(results).isPresent();
            outcomes.put(
                    rule,
                    hidden
                            ? new ThresholdResult(
                                    outcome.rule(), outcome.measured(), outcome.limit(), ThresholdResult.Outcome.Failed)
                            : outcome);
        }
        for (Threshold rule : BY_DEFAULT) {
            Double value = rule.metric().in(results, null);
            boolean ruled = outcomes.entrySet().stream()
                    .anyMatch(own -> own.getKey().metric().equals(rule.metric())
                            && own.getValue().outcome() != ThresholdResult.Outcome.Skipped);
            if (value != null && !ruled) {
                outcomes.put(rule, rule.judge(value, null));
            }
        }
        return outcomes;
    }

    public List<ThresholdResult> thresholds() {
        return List.copyOf(outcomes.values());
    }

    public List<Notice> warnings() {
        return new Warnings(step.plan(), measured, blame).all();
    }

    /** True if Kafka lost more records than the thresholds allow. */
    public boolean lostRecords() {
        return truncated() || missed().stream().anyMatch(this::isLoss);
    }

    public Ending verdict() {
        List<Threshold> missed = missed();
        // A step that was cut short abandons its unanswered sends, and those are no fault of Kafka's.
        List<Threshold> wrong = missed.stream()
                .filter(rule -> rule.metric().isCorrectness() && outcome(rule).measured() != null)
                .filter(rule -> isLoss(rule)
                        || (!measured.results().partial()
                                && blame.excuse(rule, outcome(rule)).isEmpty()))
                .toList();
        if (!wrong.isEmpty()) {
            return failed(
                    Stream.concat(wrong.stream(), missed.stream()).distinct().toList());
        } else if (truncated()) {
            return Ending.of(Phase.Failed, Reason.LogTruncated, Warnings.truncation(measured));
        }
        Completion completion = new Completion(step.plan(), measured);
        return completion
                .endedEarly()
                .or(this::unsustained)
                .or(completion::incomplete)
                .orElseGet(() -> missed.isEmpty() ? passed() : missed(missed));
    }

    private List<Threshold> missed() {
        return outcomes.keySet().stream()
                .filter(rule -> outcome(rule).outcome() == ThresholdResult.Outcome.Failed)
                .toList();
    }

    private boolean isLoss(Threshold rule) {
        return rule.metric().path().equals(LOST)
                && requireNonNullElse(outcome(rule).measured(), 0.0) > 0;
    }

    /** Records that were truncated after they were read are not missing from a group, but they count against the rule on loss. */
    private boolean truncated() {
        return measured.truncatedRecords() > 0
                && outcomes.entrySet().stream()
                        .filter(each -> each.getKey().metric().path().equals(LOST)
                                && each.getValue().outcome() == ThresholdResult.Outcome.Passed)
                        .anyMatch(each -> !each.getKey()
                                .comparison()
                                .holds(
                                        requireNonNull(each.getValue().measured()) + measured.truncatedRecords(),
                                        requireNonNullElse(
                                                each.getValue().limit(),
                                                each.getKey().value())));
    }

    private Optional<Ending> unsustained() {
        Double rate = step.searchRate();
        if (rate == null) {
            return Optional.empty();
        }
        return Sustained.shortfall(measured.results(), measured.series(), step.plan(), rate)
                .map(why -> {
                    if (blame.brokerThrottleMs() > 0) {
                        return Ending.of(
                                Phase.Failed, Reason.NotSustained, why + " while a broker quota throttled the clients");
                    }
                    return blame.overload()
                            .map(evidence ->
                                    Ending.of(Phase.Inconclusive, Reason.GeneratorLimited, why + ", but " + evidence))
                            .orElse(Ending.of(Phase.Failed, Reason.NotSustained, why));
                });
    }

    private Ending missed(List<Threshold> missed) {
        List<Threshold> unexcused = missed.stream()
                .filter(rule -> blame.excuse(rule, outcome(rule)).isEmpty())
                .toList();
        if (!unexcused.isEmpty()) {
            return failed(unexcused);
        }
        Notice excuse = blame.excuse(missed.get(0), outcome(missed.get(0))).orElseThrow();
        return Ending.of(
                Phase.Inconclusive,
                Reason.valueOf(excuse.reason()),
                "Missed " + describe(missed.get(0)) + ", but " + excuse.message());
    }

    private Ending failed(List<Threshold> missed) {
        String cause = missed.get(0).metric().path().equals("produce.failed")
                ? ". " + Warnings.causes(measured.failures())
                : "";
        return Ending.of(
                Phase.Failed,
                Reason.ThresholdsMissed,
                "Missed " + missed.stream().limit(3).map(this::describe).collect(joining(", "))
                        + (missed.size() > 3 ? " and " + (missed.size() - 3) + " more" : "") + cause);
    }

    private Ending passed() {
        List<ThresholdResult> thresholds = thresholds();
        long held = thresholds.stream()
                .filter(each -> each.outcome() != ThresholdResult.Outcome.Skipped)
                .count();
        String message = held == 0
                ? "Finished, with no threshold to meet"
                : held == 1 ? "The threshold holds" : "All " + held + " thresholds hold";
        return Ending.of(
                Phase.Passed, Reason.ThresholdsMet, message + skipped(thresholds) + Caveats.of(step.plan(), measured));
    }

    /** The end of a message about a pass; empty if no rule was skipped. */
    public static String skipped(List<ThresholdResult> thresholds) {
        long skipped = thresholds.stream()
                .filter(each -> each.outcome() == ThresholdResult.Outcome.Skipped)
                .map(ThresholdResult::rule)
                .distinct()
                .count();
        return skipped == 0
                ? ""
                : "; " + skipped + (skipped == 1 ? " rule" : " rules") + " skipped for want of a baseline";
    }

    private String describe(Threshold rule) {
        ThresholdResult outcome = outcome(rule);
        boolean hidden = outcome.measured() != null
                && rule.comparison().holds(outcome.measured(), requireNonNullElse(outcome.limit(), rule.value()));
        return hidden ? rule.text() + " (" + missingSamples(measured.results()).orElseThrow() + ")" : describe(outcome);
    }

    public static String describe(ThresholdResult outcome) {
        String limit = outcome.limit() == null ? "" : ", limit " + Decimals.exact(outcome.limit());
        return outcome.rule() + " ("
                + (outcome.measured() == null ? "not measured" : "measured " + Decimals.exact(outcome.measured()))
                + limit + ")";
    }

    private ThresholdResult outcome(Threshold rule) {
        return requireNonNull(outcomes.get(rule));
    }

    /** Records that would have had the longest end-to-end latencies, and have none. */
    private static Optional<String> missingSamples(Results results) {
        long unread = results.delivery() == null ? 0 : results.delivery().unread();
        long unsent = results.produce() == null ? 0 : results.produce().unsent();
        if (unread > 0) {
            return Optional.of(Decimals.exact((double) unread) + " records were never read");
        }
        return unsent > 0
                ? Optional.of(Decimals.exact((double) unsent) + " records fell due and were never sent")
                : Optional.empty();
    }
}
