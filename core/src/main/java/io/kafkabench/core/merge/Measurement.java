package io.kafkabench.core.merge;

import io.kafkabench.api.exchange.Environment;
import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One step's reports, merged and not yet judged.
 *
 * @param endedBy {@code ByteLimitReached} or {@code DeadlineReached}, if one of them ended the window
 * @param acks the producers' effective setting, or empty if there were none
 * @param uncheckedTopics the compacted topics, in which loss cannot be told from compaction
 * @param removedRecords those that retention or a deletion took before they were read, summed over groups
 * @param truncatedRecords those that a leader change took after they were read, summed over groups
 */
public record Measurement(
        Results results,
        @Nullable Reason endedBy,
        String acks,
        List<String> uncheckedTopics,
        long removedRecords,
        long truncatedRecords,
        List<Notice> workerWarnings,
        Map<String, String> histograms,
        Map<String, Figures.Failure> failures,
        List<StepResult.PhaseResult> phases,
        List<StepResult.GroupResult> groups,
        List<StepResult.PartitionResult> partitions,
        List<StepResult.WorkerResult> workers,
        List<StepResult.Sample> series,
        @Nullable Environment environment) {}
