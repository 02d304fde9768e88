package io.kafkabench.core.verdict;

import io.kafkabench.core.metric.LatencyStatistic;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.protocol.plan.ConnectionPlan;
import java.util.OptionalInt;
import java.util.Set;

/**
 * Describes one way in which a workload fell short.
 *
 * @param text a clause such as "the run missed ackLatency.p99Ms < 50"
 * @param phase the index of the phase, if it is about one
 */
record Symptom(WorkloadEvidence workload, String text, Side side, Shortfall shortfall, OptionalInt phase) {
    Symptom(WorkloadEvidence workload, String text, Side side, Shortfall shortfall) {
        this(workload, text, side, shortfall, OptionalInt.empty());
    }

    /** {@code value} is the measurement that missed the limit. */
    static Symptom of(WorkloadEvidence workload, Threshold rule, double value, double limit) {
        return new Symptom(
                workload,
                "the run missed " + rule.text(),
                Side.of(rule.metric()),
                shortfall(workload, rule, value, limit),
                workload.phaseOf(rule));
    }

    private static Shortfall shortfall(WorkloadEvidence workload, Threshold rule, double value, double limit) {
        Metric metric = rule.metric();
        double margin = Math.abs(value - limit);
        boolean tooLow = rule.comparison() == Threshold.Comparison.Equal
                ? value < limit
                : rule.comparison().holds(Double.POSITIVE_INFINITY, limit);
        boolean lowIsWorse = metric.blame() == Metric.Blame.Throughput || metric.unit() == Metric.Unit.Ratio;
        if (tooLow != lowIsWorse) {
            return new Shortfall.NotSpeed();
        }
        if (metric.section().equals("connections")) {
            return new Shortfall.Behind(
                    metric.name().equals("perSecond")
                            ? 1000 * workload.windowSeconds() * margin / limit
                            : ConnectionPlan.TIMEOUT.toMillis());
        }
        return switch (metric.blame()) {
            case Latency ->
                new Shortfall.TooSlow(
                        margin,
                        1 - LatencyStatistic.valueOf(metric.name()).percentile() / 100,
                        !Set.of("ackLatencyFromSend", "commitLatency", "connectLatency")
                                .contains(metric.section()));
            case Throughput ->
                workload.slowBy(margin / Math.max(limit, Double.MIN_NORMAL), Side.of(metric), workload.phaseOf(rule));
            case Delay ->
                switch (metric.unit()) {
                    case Milliseconds -> new Shortfall.Behind(margin);
                    case Seconds -> new Shortfall.Behind(1000 * margin);
                    case Ratio ->
                        workload.unread() == 0
                                ? new Shortfall.NotSpeed()
                                : workload.behindBy((double) workload.unread());
                    case Errors, Number, Bytes ->
                        metric.section().equals("cost")
                                ? workload.slowBy(margin / value, Side.Both, OptionalInt.empty())
                                : workload.behindBy(margin);
                };
            case FailedSends -> workload.refusedSends() ? new Shortfall.NotSpeed() : workload.behindBy(margin);
            case Correctness, Independent -> new Shortfall.NotSpeed();
        };
    }
}
