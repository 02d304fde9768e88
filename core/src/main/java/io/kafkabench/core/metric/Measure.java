package io.kafkabench.core.metric;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.protocol.plan.Workload;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Names one number in a step's results: a metric, of all the workloads or of one, over the whole window or one phase. */
public record Measure(
        Metric metric, @Nullable String workload, @Nullable String phase) {
    /** Every result keeps each step's value of these, so that it can be compared later. */
    public static final List<Measure> MAIN = Stream.of(
                    "produce.recordsPerSecond",
                    "consume.recordsPerSecond",
                    "ackLatency.p50Ms",
                    "ackLatency.p99Ms",
                    "endToEndLatency.p50Ms",
                    "endToEndLatency.p99Ms",
                    "produce.wireBytesPerSecond",
                    "disruption.unavailableSeconds",
                    "disruption.recoverySeconds")
            .map(Measure::of)
            .toList();

    public static Measure of(String path) {
        return new Measure(MetricCatalog.get(path), null, null);
    }

    /** Returns its name in a threshold. */
    public String path() {
        return (workload == null ? "" : "workloads." + workload + ".")
                + (phase == null ? "" : "phases." + phase + ".")
                + metric.path();
    }

    /** Returns true if this workload counts toward it, as every workload does toward a total. */
    public boolean isAbout(Workload other) {
        return workload == null || workload.equals(other.name());
    }

    /** {@code phases} is empty if the window is a single phase, whose results are then the step's. */
    public @Nullable Double valueIn(Results results, List<StepResult.PhaseResult> phases) {
        return phase == null || phases.isEmpty()
                ? metric.valueIn(results, null)
                : phaseIn(phases)
                        .map(named -> PhaseMetrics.value(metric, named))
                        .orElse(null);
    }

    public Optional<StepResult.PhaseResult> phaseIn(List<StepResult.PhaseResult> phases) {
        return phases.stream().filter(each -> each.name().equals(phase)).findFirst();
    }
}
