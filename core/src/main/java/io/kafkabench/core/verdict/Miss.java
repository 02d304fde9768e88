package io.kafkabench.core.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.ClockAccuracy;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.protocol.plan.Finding;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Holds a threshold that did not hold, and why.
 *
 * @param text the threshold with what was measured
 * @param diagnosis absent if the threshold is not about speed, or its metric could not be measured
 * @param doubt why Kafka cannot be blamed for it, if it cannot
 */
record Miss(Threshold rule, String text, Optional<Diagnosis> diagnosis, Optional<Finding> doubt) {
    static final String CLOSER_CLOCKS = "Use one worker, or nodes that are closer together";
    /** {@code workloads} are those that count toward the threshold. Kafka is at fault if it is in any that missed by itself. */
    static Miss of(Threshold rule, ThresholdEvaluator thresholds, List<WorkloadEvidence> workloads) {
        ThresholdResult result = thresholds.result(rule);
        double limit = requireNonNullElse(result.limit(), rule.value());
        List<WorkloadEvidence> measuring =
                workloads.stream().filter(each -> valueIn(each, rule) != null).toList();
        Double value = result.measured();
        if (value == null) {
            return workloads.stream()
                    .filter(each -> valueIn(each, rule) == null || measuring.size() == workloads.size())
                    .map(each -> absent(rule, thresholds.describeMiss(rule), each))
                    .min(Comparator.comparing(miss -> miss.doubt().isPresent()))
                    .orElseThrow();
        } else if (thresholds.holdsWith(rule, 0)) {
            boolean unread = thresholds.missingSamples(rule).unread() > 0;
            return workloads.stream()
                    .filter(each -> unread
                            ? each.unread() > 0
                            : each.results().produce() != null
                                    && each.results().produce().unsent() > 0)
                    .map(each -> diagnosed(
                            rule,
                            thresholds.describeMiss(rule),
                            new Symptom(
                                    each,
                                    "the run missed " + rule.text(),
                                    unread ? Side.Consumers : Side.Producers,
                                    each.behindBy((double)
                                            (unread
                                                    ? each.unread()
                                                    : requireNonNull(each.results()
                                                                    .produce())
                                                            .unsent()))),
                            limit))
                    .min(Comparator.comparing(miss -> miss.doubt().isPresent()))
                    .orElseThrow();
        }
        boolean summed = rule.metric().blame() == Metric.Blame.Throughput
                && rule.metric().unit() != Metric.Unit.Ratio;
        List<WorkloadEvidence> causes = measuring.stream()
                .filter(each -> summed
                        ? each.notCarried().isPresent()
                        : !rule.comparison().holds(requireNonNull(valueIn(each, rule)), limit))
                .toList();
        return (!causes.isEmpty() ? causes : !measuring.isEmpty() ? measuring : workloads)
                .stream()
                        .sorted(Comparator.comparingDouble(
                                each -> -Math.abs(requireNonNullElse(valueIn(each, rule), limit) - limit)))
                        .map(each -> {
                            boolean rate = rule.metric().path().equals(DefaultThresholds.RATE);
                            Symptom symptom = Symptom.of(each, rule, value, limit);
                            return diagnosed(
                                    rule,
                                    rate
                                            ? rule.text() + " ("
                                                    + (rule.workload() == null
                                                                    && each.workload()
                                                                            .isNamed()
                                                            ? "in "
                                                                    + each.workload()
                                                                            .name() + ", "
                                                            : "")
                                                    + each.rateReached() + ")"
                                            : thresholds.describeMiss(rule),
                                    rate
                                            ? new Symptom(each, each.rateReached(), symptom.side(), symptom.shortfall())
                                            : symptom,
                                    limit);
                        })
                        .min(Comparator.comparing(miss -> miss.doubt().isPresent()))
                        .orElseThrow();
    }

    private static @Nullable Double valueIn(WorkloadEvidence workload, Threshold rule) {
        return rule.measure().valueIn(workload.results(), workload.measured().phases());
    }

    private static Miss diagnosed(Threshold rule, String text, Symptom symptom, double limit) {
        if (rule.metric().blame() == Metric.Blame.Correctness || rule.metric().blame() == Metric.Blame.Independent) {
            return new Miss(rule, text, Optional.empty(), Optional.empty());
        }
        WorkloadEvidence step = symptom.workload();
        Diagnosis diagnosis = Diagnosis.of(
                symptom,
                rule.metric().blame() == Metric.Blame.Latency
                        && new DisruptionOutcome(step.measured()).heldBefore(rule, limit));
        return new Miss(
                rule,
                text,
                Optional.of(diagnosis),
                diagnosis
                        .generator()
                        .or(() -> clockError(rule, symptom))
                        .or(() -> symptom.side().has(Side.Consumers)
                                ? step.measured()
                                        .workerWarning(Reason.OpenTransaction)
                                        .map(
                                                held -> new Finding(
                                                        Reason.OpenTransaction,
                                                        "another producer's open transaction held the records back. See the warnings"))
                                : Optional.empty()));
    }

    private static Optional<Finding> clockError(Threshold rule, Symptom symptom) {
        ClockAccuracy clock = symptom.workload().results().clock();
        return rule.metric().section().equals("endToEndLatency")
                        && clock != null
                        && symptom.shortfall() instanceof Shortfall.TooSlow slow
                        && slow.millis() < clock.errorMs()
                ? Optional.of(new Finding(
                        Reason.ClockUncertain,
                        "the workers' clocks agree only within " + Durations.briefMillis(clock.errorMs())
                                + ", which is more than the threshold was missed by",
                        CLOSER_CLOCKS))
                : Optional.empty();
    }

    /** A metric can be absent because of Kafka: it accepted no record, or the load never caught up or recovered. */
    private static Miss absent(Threshold rule, String text, WorkloadEvidence step) {
        Optional<String> why = AbsentMetrics.whyNotMeasured(rule.metric(), step);
        return why.isPresent()
                ? new Miss(rule, text, Optional.empty(), why.map(evidence -> new Finding(Reason.NotMeasured, evidence)))
                : diagnosed(
                        rule,
                        text,
                        new Symptom(
                                step,
                                "the run missed " + rule.text(),
                                Side.of(rule.metric()),
                                step.refusedSends()
                                        ? new Shortfall.NotSpeed()
                                        : new Shortfall.Behind(1000 * step.windowSeconds())),
                        Double.NaN);
    }
}
