package io.kafkabench.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says how far a named workload has come: on one worker in a {@link WorkerReport}, and on the slowest in {@link Signals}.
 * Its components mean what those of the same names mean there.
 */
public record WorkloadProgress(
        WorkerStage stage, List<Long> ends, @Nullable WorkerMetrics live) {
    public static final WorkloadProgress NONE = new WorkloadProgress(WorkerStage.Connecting, List.of(), null);

    public static WorkloadProgress at(@Nullable List<WorkloadProgress> all, int workload) {
        return all == null || workload >= all.size() ? NONE : all.get(workload);
    }
}
