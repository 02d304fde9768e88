package io.kafkabench.core.plan;

import static java.util.stream.Collectors.joining;

import io.kafkabench.core.metric.Threshold;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Holds a step's plan, its place in the run, and its thresholds.
 *
 * @param searchRate the rate that the step tries, if it is part of a search
 * @param searchedWorkload the workload that has this rate; absent if it is the rate of all together
 * @param last true if no step can follow
 */
public record Step(
        WorkingPlan plan,
        int combination,
        Map<String, String> parameters,
        @Nullable Double searchRate,
        @Nullable String searchedWorkload,
        List<Threshold> thresholds,
        @Nullable Price price,
        boolean last) {
    public record Price(double perHour, @Nullable String currency) {}

    public Workload workload() {
        return plan.workload();
    }

    public String name() {
        return name(parameters);
    }

    /** Returns a name that is short enough to label a table row, such as "acks=1, size=100". */
    public static String name(Map<String, String> parameters) {
        Function<String, String> shorten = path -> path.replaceFirst("^\\w+\\.(config\\.)?", "");
        boolean distinct = parameters.keySet().stream().map(shorten).distinct().count() == parameters.size();
        return parameters.entrySet().stream()
                .map(entry -> (distinct ? shorten.apply(entry.getKey()) : entry.getKey()) + "=" + entry.getValue())
                .collect(joining(", "));
    }
}
