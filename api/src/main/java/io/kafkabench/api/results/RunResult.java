package io.kafkabench.api.results;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.Change;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Spread;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.status.WorkloadStatus;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds the stored result of a run. A result file includes the steps; in a cluster, each step has its own ConfigMap.
 *
 * @param spec the resource's spec, without {@code workers.env}
 */
@RecordBuilder
public record RunResult(
        int format,
        String name,
        String version,
        JsonNode spec,
        BenchmarkStatus status,
        List<Combination> combinations,
        int stepCount,
        List<StepResult> steps) {

    /**
     * Holds the result of one candidate: a variant with a combination of the sweep, or the whole run if it has neither.
     *
     * @param results the results of its only step, of its merged repeats, or of the step at its capacity
     * @param steps the indexes of the steps that {@code results} come from
     * @param against the candidate that {@code changes} refer to
     * @param samples each step's value of the main and the compared metrics, by path
     */
    @RecordBuilder
    public record Combination(
            String name,
            Map<String, String> parameters,
            Ending verdict,
            @Nullable Results results,
            List<ThresholdResult> thresholds,
            @Nullable Capacity capacity,
            List<Spread> spread,
            List<Integer> steps,
            @Nullable Bottleneck bottleneck,
            @Nullable List<WorkloadStatus> workloads,
            @Nullable String variant,
            @Nullable String against,
            @Nullable List<Change> changes,
            @Nullable Map<String, List<Double>> samples,
            Environment.@Nullable ClusterShape cluster) {}

    public RunResult with(BenchmarkStatus latest, List<StepResult> all) {
        return new RunResult(format, name, version, spec, latest, combinations, stepCount, all);
    }
}
