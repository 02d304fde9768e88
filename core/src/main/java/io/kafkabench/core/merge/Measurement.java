package io.kafkabench.core.merge;

import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.FailedSends;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.Workload;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Holds the merged reports of one workload, or the totals of a step, before thresholds are applied.
 *
 * @param endedBy {@code ByteLimitReached} or {@code DeadlineReached}, if one of them ended the window
 * @param acks the producers' effective setting, or empty if there were no producers
 * @param uncheckedTopics the compacted topics, in which loss cannot be distinguished from compaction
 * @param removedRecords the records that retention or a deletion removed before they were read, summed over groups
 * @param truncatedRecords the records that a leader change removed after they were read, summed over groups
 * @param possiblyLost how many more records may be lost than the results say, where delivery is an estimate
 * @param ownDelays for each of a workload's phases; empty in a total
 */
@RecordBuilder
public record Measurement(
        Results results,
        @Nullable Reason endedBy,
        String acks,
        List<String> uncheckedTopics,
        long removedRecords,
        long truncatedRecords,
        long possiblyLost,
        List<Finding> workerWarnings,
        Map<String, String> histograms,
        Map<String, FailedSends> failures,
        List<StepResult.PhaseResult> phases,
        List<StepResult.GroupResult> groups,
        List<StepResult.PartitionResult> partitions,
        List<StepResult.WorkerResult> workers,
        List<StepResult.Sample> series,
        @Nullable Environment environment,
        List<BrokerResult> brokers,
        MeasuredDisruptions disruptions,
        List<OwnDelays> ownDelays) {

    /** Returns the workload with the producer settings that were in effect, some of which may come from a client file. */
    public Workload effective(Workload planned) {
        return environment == null ? planned : planned.withProducerConfig(environment.producerSettings());
    }

    /** Returns the warning that a worker gave for this reason, if one did. */
    public Optional<Finding> workerWarning(Reason reason) {
        return workerWarnings.stream()
                .filter(warning -> warning.reason() == reason)
                .findFirst();
    }
}
