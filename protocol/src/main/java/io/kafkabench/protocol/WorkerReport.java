package io.kafkabench.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Notice;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds the small status report that a worker sends frequently.
 *
 * @param layout set by worker 0 until the step starts
 * @param owned set by worker 0: the topics and groups that it may have created and has not deleted
 * @param notDeletedBecause why the deletion of {@code owned} failed, if it did
 * @param blocker what has been keeping the worker from becoming ready, or from deleting its topics
 * @param ends the same as in {@link Signals}, but only for this worker's records
 * @param live its metrics so far, with two-digit histograms; they replace the final report if the worker dies
 * @param clusterId set by worker 0 once it has reached Kafka
 * @param disruptions set by worker 0 in a step with disruptions
 * @param workloads set in place of {@code ends} and {@code live} in a step with named workloads
 */
@RecordBuilder
public record WorkerReport(
        int format,
        String runId,
        int worker,
        int step,
        WorkerStage stage,
        Instant sentAt,
        @Nullable TopicLayout layout,
        @JsonProperty("held") KafkaObjects owned,
        @Nullable String notDeletedBecause,
        @JsonProperty("obstacle") @Nullable Notice blocker,
        @Nullable Fault fault,
        List<Notice> warnings,
        List<Long> ends,
        @Nullable WorkerMetrics live,
        @Nullable List<DisruptionAttempt> disruptions,
        @Nullable List<WorkloadProgress> workloads,
        @Nullable String clusterId) {

    public record Fault(Instant time, Notice cause) {}

    public Leftovers leftovers() {
        return Leftovers.of(owned, notDeletedBecause);
    }

    public @Nullable WorkerMetrics liveOf(int workload) {
        return workloads == null && workload == 0
                ? live
                : WorkloadProgress.at(workloads, workload).live();
    }
}
