package io.kafkabench.core.experiment;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.WorkloadStatus;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Metric;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a metric from a stored result. */
public final class Samples {
    private Samples() {}

    /** Returns each step's value. A result that did not keep them gives its merged value as one sample. */
    public static double[] of(RunResult.Combination result, Measure measure) {
        List<Double> kept = result.samples() == null ? null : result.samples().get(measure.path());
        return (kept != null ? kept.stream() : Stream.ofNullable(merged(result, measure)))
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    /** Returns the value of all its steps together. A count is that of one step. */
    public static @Nullable Double merged(RunResult.Combination result, Measure measure) {
        Results results = measure.workload() == null
                ? result.results()
                : Stream.ofNullable(result.workloads())
                        .flatMap(List::stream)
                        .filter(each -> each.name().equals(measure.workload()))
                        .findFirst()
                        .map(WorkloadStatus::results)
                        .orElse(null);
        Double value = measure.phase() != null ? null : measure.metric().valueIn(results, result.capacity());
        return value == null || measure.metric().merge() != Metric.Merge.Sum
                ? value
                : Double.valueOf(value / Math.max(1, result.steps().size()));
    }
}
