package io.kafkabench.protocol.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says how far a workload has come: on one worker in a {@link WorkerReport}, and on the slowest in {@link Signals}.
 *
 * @param ends per partition, the offset after the last record to read. From {@code Ready} on, it is the end of the backlog. From {@code Produced} on, it is the end of all records
 * @param live a worker's metrics so far, with two-digit histograms. They replace its final report if it dies
 */
public record WorkloadProgress(
        WorkerStage stage, List<Long> ends, @Nullable WorkerMetrics live) {
    public static final WorkloadProgress NONE = new WorkloadProgress(WorkerStage.Connecting, List.of(), null);

    /** The list is empty before a step has begun, and after its clients have closed. */
    public static WorkloadProgress at(List<WorkloadProgress> all, int workload) {
        return workload < all.size() ? all.get(workload) : NONE;
    }
}
