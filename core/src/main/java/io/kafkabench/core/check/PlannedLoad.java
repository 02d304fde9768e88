package io.kafkabench.core.check;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a threshold that a step could not meet with a perfect Kafka, because its plan offers too little.
 *
 * @param maxRate the highest rate of a search, at which the step is planned
 * @param combination the name of the step's combination, or empty if there is no sweep
 */
public record PlannedLoad(StepPlan step, @Nullable Double maxRate, String combination) {
    public void check(List<Threshold> thresholds, FieldParser fields) {
        for (int i = 0; i < thresholds.size(); i++) {
            Threshold rule = thresholds.get(i);
            if (rule.basis() != Threshold.Basis.None) {
                continue;
            }
            double most = most(rule);
            if (!rule.comparison().holds(0, rule.value())
                    && !rule.comparison().holds(most, rule.value())
                    && !(rule.value() > 0 && rule.value() < most)) {
                fields.refuse(
                        "thresholds[" + i + "]",
                        rule.text(),
                        "could never hold: "
                                + (rule.value() <= 0
                                        ? "no metric is below 0"
                                        : rule.metric().unit() == Metric.Unit.Ratio
                                                ? "a ratio is at most 1. Write a percentage with %"
                                                : (combination.isEmpty() ? "" : "at " + combination + ", ")
                                                        + "the plan offers only " + Decimals.exact(most)
                                                        + ". Lower the threshold, or raise "
                                                        + (maxRate == null ? "the load" : "search.maxRate")));
            }
        }
    }

    /** Returns the highest value that the plan allows, which is infinite if it sets no bound. */
    private double most(Threshold rule) {
        Metric metric = rule.metric();
        if (metric.unit() == Metric.Unit.Ratio) {
            return 1;
        } else if (metric.isCapacity()) {
            return metric.unit() == Metric.Unit.Number && maxRate != null ? maxRate : Double.POSITIVE_INFINITY;
        } else if (!metric.path().matches("(produce|consume)\\.(records|bytes)(PerSecond)?")) {
            return Double.POSITIVE_INFINITY;
        }
        List<Workload> counted =
                step.workloads().stream().filter(each -> rule.isAbout(each)).toList();
        return counted.isEmpty()
                ? Double.POSITIVE_INFINITY
                : Math.ceil(1000
                                        * counted.stream()
                                                .mapToDouble(each -> most(rule, each))
                                                .sum()
                                - 1e-6)
                        / 1000;
    }

    private double most(Threshold rule, Workload workload) {
        Metric metric = rule.metric();
        boolean reads = metric.section().equals("consume");
        boolean bytes = metric.unit() == Metric.Unit.Bytes;
        boolean rate = metric.name().endsWith("PerSecond");
        if (reads ? workload.consumers().groups() == 0 : !workload.hasProducers()) {
            return 0;
        }
        boolean steady = workload.end() instanceof WindowEnd.TimedLoad
                || (workload.end() instanceof WindowEnd.RecordsSent
                        && workload.timeline().burst() == null);
        // Consumers that catch up read faster than the phase is written, and a pipeline may make more records.
        if (!steady
                || (bytes
                        && (!workload.records().sizesKnown()
                                || workload.records().sizes() != null))
                || (reads && (workload.isPipeline() || (rate && rule.phase() != null)))) {
            return Double.POSITIVE_INFINITY;
        }
        Timeline timeline = workload.timeline();
        int phase = timeline.spans().stream()
                .map(Timeline.Span::name)
                .toList()
                .indexOf(requireNonNullElse(rule.phase(), ""));
        long to = phase < 0 ? timeline.window().toNanos() : timeline.spanEnds()[phase];
        long from = phase < 0 ? 0 : to - timeline.spans().get(phase).duration().toNanos();
        double records = Math.ceil(new RateCurve(timeline).records(from, to) - 1e-6);
        double seconds =
                rule.workload() == null && phase < 0 && step.isTimed() && workload.end() instanceof WindowEnd.TimedLoad
                        ? Durations.seconds(step.timeline().window())
                        : (to - from) / 1e9;
        return (rate
                        ? records / seconds
                        : Math.min(records, (double)
                                requireNonNullElse(workload.producers().records(), Long.MAX_VALUE)))
                * (bytes ? workload.records().meanBytes() : 1)
                * (reads ? workload.consumers().groups() : 1);
    }
}
