package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.core.merge.Measurement;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.plan.Step;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a step's measurement into its verdict. */
public final class StepEvaluator {
    private static final Metric LOST = MetricCatalog.get("delivery.lost");
    private static final int MAX_RULES_NAMED = 3;

    private final Step step;
    private final Measurement measured;
    private final GeneratorAnalysis generator;
    private final ThresholdEvaluator thresholds;
    private final List<Threshold> missed;

    public StepEvaluator(Step step, Measurement measured, @Nullable Results baseline) {
        this.step = step;
        this.measured = measured;
        this.generator = new GeneratorAnalysis(step.workload(), measured);
        this.thresholds = new ThresholdEvaluator(step.thresholds(), measured.results(), measured.phases(), baseline);
        this.missed = thresholds.withOutcome(ThresholdResult.Outcome.Failed);
    }

    public List<ThresholdResult> thresholds() {
        return thresholds.results();
    }

    public List<Notice> warnings() {
        return new StepWarnings(step.workload(), measured, generator).all();
    }

    /** Returns true if Kafka lost more records than the thresholds allow. */
    public boolean lostRecords() {
        return truncated() || missed.stream().anyMatch(this::isLoss);
    }

    public Bottleneck bottleneck() {
        Set<Metric.Blame> ofSpeed = EnumSet.of(Metric.Blame.Latency, Metric.Blame.Throughput, Metric.Blame.Delay);
        Optional<String> unsustained = Optional.ofNullable(step.searchRate())
                .flatMap(rate ->
                        SustainedRateCheck.shortfall(measured.results(), measured.series(), step.workload(), rate));
        return BottleneckAnalysis.of(
                new StepEvidence(step.workload(), measured, generator),
                unsustained.or(() -> missed.stream()
                        .filter(rule -> ofSpeed.contains(rule.metric().blame())
                                && !rule.metric().requires().contains(Metric.Requirement.Disruptions)
                                && thresholds.result(rule).measured() != null)
                        .findFirst()
                        .map(rule -> "the run missed " + rule.text())));
    }

    public Ending verdict() {
        List<Threshold> wrong =
                missed.stream().filter(this::failsWhateverElseHappened).toList();
        if (!wrong.isEmpty()) {
            return failed(
                    Stream.concat(wrong.stream(), missed.stream()).distinct().toList());
        } else if (truncated()) {
            return Ending.of(Phase.Failed, Reason.LogTruncated, StepWarnings.truncation(measured));
        }
        Completion completion = new Completion(step.workload(), measured);
        return completion
                .endedEarly()
                .or(this::unsustained)
                .or(completion::incomplete)
                .orElseGet(() -> missed.isEmpty()
                        ? new DisruptionOutcome(measured).lossUnknown().orElseGet(this::passed)
                        : missed());
    }

    /** A step that was cut short abandons its unacknowledged sends, so in such a step only loss is Kafka's fault. */
    private boolean failsWhateverElseHappened(Threshold rule) {
        boolean countsErrors = rule.metric().blame() == Metric.Blame.Correctness
                || rule.metric().blame() == Metric.Blame.FailedSends;
        return isLoss(rule)
                || (countsErrors
                        && !measured.results().partial()
                        && generatorCause(rule).isEmpty());
    }

    private boolean isLoss(Threshold rule) {
        return rule.metric().equals(LOST)
                && requireNonNullElse(thresholds.result(rule).measured(), 0.0) > 0;
    }

    /** Records truncated after being read are not missing from a group, but they count toward the loss threshold. */
    private boolean truncated() {
        return thresholds.withOutcome(ThresholdResult.Outcome.Passed).stream()
                .anyMatch(rule -> rule.metric().equals(LOST)
                        && !thresholds.holdsWith(rule, (double) measured.truncatedRecords()));
    }

    private Optional<Ending> unsustained() {
        return Optional.ofNullable(step.searchRate())
                .flatMap(rate ->
                        SustainedRateCheck.shortfall(measured.results(), measured.series(), step.workload(), rate))
                .map(why -> {
                    if (generator.brokerThrottleMs() > 0) {
                        return Ending.of(
                                Phase.Failed, Reason.NotSustained, why + " while a broker quota throttled the clients");
                    }
                    return generator
                            .overload()
                            .map(evidence ->
                                    Ending.of(Phase.Inconclusive, Reason.GeneratorLimited, why + ", but " + evidence))
                            .orElse(Ending.of(Phase.Failed, Reason.NotSustained, why));
                });
    }

    private Ending missed() {
        List<Threshold> unexplained =
                missed.stream().filter(rule -> generatorCause(rule).isEmpty()).toList();
        if (!unexplained.isEmpty()) {
            return failed(unexplained);
        }
        Notice generatorCause = generatorCause(missed.get(0)).orElseThrow();
        return Ending.of(
                Phase.Inconclusive,
                Reason.valueOf(generatorCause.reason()),
                "Missed " + thresholds.describeMiss(missed.get(0)) + ", but " + generatorCause.message());
    }

    private Optional<Notice> generatorCause(Threshold rule) {
        return generator.generatorCause(rule, thresholds.result(rule));
    }

    private Ending failed(List<Threshold> rules) {
        String more = rules.size() > MAX_RULES_NAMED ? " and " + (rules.size() - MAX_RULES_NAMED) + " more" : "";
        String cause = rules.get(0).metric().blame() == Metric.Blame.FailedSends
                ? ". " + StepWarnings.causes(measured.failures())
                : "";
        return Ending.of(
                Phase.Failed,
                Reason.ThresholdsMissed,
                "Missed "
                        + rules.stream()
                                .limit(MAX_RULES_NAMED)
                                .map(thresholds::describeMiss)
                                .collect(joining(", ")) + more + cause);
    }

    private Ending passed() {
        int held = thresholds.withOutcome(ThresholdResult.Outcome.Passed).size();
        String message = held == 0
                ? "Finished, with no threshold to meet"
                : held == 1 ? "The threshold holds" : "All " + held + " thresholds hold";
        return Ending.of(
                Phase.Passed,
                Reason.ThresholdsMet,
                message + ThresholdEvaluator.skipped(thresholds()) + Caveats.of(step.workload(), measured));
    }
}
