package io.kafkabench.api.results;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Spread;
import io.kafkabench.api.status.ThresholdResult;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The full result of a run, as users keep it. In a result file it holds its steps; in a cluster each step has a ConfigMap of its own.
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
     * One combination of the sweep, or the whole run where there is no sweep.
     *
     * @param results of its one step, pooled over its repeats, or at its capacity
     * @param steps the indexes of the steps that {@code results} come from
     */
    public record Combination(
            String name,
            Map<String, String> parameters,
            Ending verdict,
            @Nullable Results results,
            List<ThresholdResult> thresholds,
            @Nullable Capacity capacity,
            List<Spread> spread,
            List<Integer> steps) {}

    public RunResult with(BenchmarkStatus latest, List<StepResult> all) {
        return new RunResult(format, name, version, spec, latest, combinations, stepCount, all);
    }
}
