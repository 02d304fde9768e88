package io.kafkabench.protocol.report;

import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Notice;
import io.kafkabench.protocol.plan.Finding;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds the small status report that a worker sends frequently.
 *
 * @param layout set by worker 0 until the driver has passed it on
 * @param start set by a worker that starts the step by itself
 * @param owned set by worker 0: the topics and groups that it may have created and has not deleted
 * @param notDeletedBecause why the deletion of {@code owned} failed, if it did
 * @param blocker what has been keeping the worker from becoming ready, or from deleting its topics
 * @param disruptions those of worker 0
 * @param clusterIds set by worker 0 once it has reached every Kafka cluster of the run
 */
@RecordBuilder
public record WorkerReport(
        int protocol,
        String runId,
        int worker,
        int step,
        WorkerStage stage,
        Instant sentAt,
        @Nullable StepLayout layout,
        @Nullable Instant start,
        KafkaObjects owned,
        @Nullable String notDeletedBecause,
        @Nullable Notice blocker,
        @Nullable Fault fault,
        List<Warning> warnings,
        List<DisruptionAttempt> disruptions,
        List<WorkloadProgress> workloads,
        List<String> clusterIds) {
    public record Fault(Instant time, Notice cause) {}

    /** {@code workload} is the index of the one that it is about, and is absent if it is about them all. */
    public record Warning(Finding finding, @Nullable Integer workload) {}

    public Leftovers leftovers() {
        return Leftovers.of(owned, notDeletedBecause);
    }

    public @Nullable WorkerMetrics liveOf(int workload) {
        return WorkloadProgress.at(workloads, workload).live();
    }
}
