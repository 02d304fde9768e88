package io.kafkabench.core.verdict;

import io.kafkabench.api.results.Results;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds the baseline's results for one step.
 *
 * @param workloads its results by workload name
 * @param beingCreated true if there is no baseline because this run is to become it
 */
public record StepBaseline(@Nullable Results totals, Map<String, Results> workloads, boolean beingCreated) {
    public static final StepBaseline FIRST_RUN = new StepBaseline(null, Map.of(), true);

    public @Nullable Results of(@Nullable String workload) {
        return workload == null ? totals : workloads.get(workload);
    }
}
