package io.kafkabench.core.verdict;

import io.kafkabench.api.results.ClockAccuracy;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.Threshold;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.report.Sample;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Decides whether a step's value of a metric says something about Kafka, so that it may be compared. */
record Sampling(Measure measure, double value, List<WorkloadEvidence> workloads) {
    /** Returns how the generator limited the value: its own delay was half of a latency, or it had no time to spare. */
    Optional<Finding> limit() {
        return measure.metric().blame() == Metric.Blame.Correctness
                        || measure.metric().blame() == Metric.Blame.Independent
                        || value == 0
                ? Optional.empty()
                : symptoms()
                        .flatMap(symptom -> Diagnosis.of(symptom, false).generator().stream())
                        .findFirst();
    }

    Sample sample() {
        return new Sample(
                value,
                Decimals.round(
                        symptoms()
                                .mapToDouble(symptom -> new GeneratorDelay(symptom.workload()).millis(symptom)
                                        + clockErrorMs(symptom.workload()))
                                .max()
                                .orElse(0),
                        3));
    }

    private double clockErrorMs(WorkloadEvidence workload) {
        ClockAccuracy clock = workload.results().clock();
        return clock != null && measure.metric().section().equals("endToEndLatency") ? clock.errorMs() : 0;
    }

    /** Asks what would be blamed if a better value had been required. */
    private Stream<Symptom> symptoms() {
        Threshold better = measure.metric().blame() == Metric.Blame.Throughput
                ? Threshold.absolute(measure.path(), measure, Threshold.Comparison.AtLeast, value * 1.1)
                : Threshold.absolute(
                        measure.path(),
                        measure,
                        Threshold.Comparison.AtMost,
                        value * (1 - 0.5 / GeneratorDelay.EXPLAINED_SHARE));
        return workloads.stream()
                .filter(each -> measure.valueIn(each.results(), each.measured().phases()) != null)
                .map(each -> Symptom.of(each, better, value, better.value()));
    }
}
