package io.kafkabench.api.results;

import io.kafkabench.api.status.WorkloadStatus;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds one workload's part of a {@link StepResult}.
 *
 * @param startSeconds when it started, after the step's window opened. The times of its phases and series count from then.
 */
public record WorkloadResult(
        String name,
        double startSeconds,
        Results results,
        Map<String, String> histograms,
        List<StepResult.PhaseResult> phases,
        List<StepResult.GroupResult> groups,
        List<StepResult.Sample> series,
        @Nullable Environment environment) {
    /** Returns what a status shows of these workloads, which is null if there are none. */
    public static @Nullable List<WorkloadStatus> statuses(@Nullable List<WorkloadResult> all) {
        return all == null || all.isEmpty()
                ? null
                : all.stream()
                        .map(each -> new WorkloadStatus(each.name, each.results))
                        .toList();
    }
}
