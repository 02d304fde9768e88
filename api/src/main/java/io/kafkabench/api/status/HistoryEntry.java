package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Summarizes one finished run. */
@RecordBuilder
public record HistoryEntry(
        @JsonPropertyDescription("The run's ID.") String id,
        @JsonPropertyDescription("The run's number.") int number,
        @JsonPropertyDescription("Its outcome.") Phase phase,

        @JsonPropertyDescription("The cause of that outcome.")
        String reason,

        @JsonPropertyDescription("When the run reached its outcome.")
        Instant completionTime,

        @JsonPropertyDescription("A digest of the spec's workload. Runs with the same digest can be compared.")
        String workload,

        @JsonPropertyDescription(
                "True for the runs that make up the current workload's baseline, which are never pruned.")
        boolean baseline,

        @JsonPropertyDescription("Its main metrics.") @Nullable
        Headline results,

        @JsonPropertyDescription("The result of its capacity search.") @Nullable
        Double capacityRecordsPerSecond,

        @JsonPropertyDescription("The ConfigMap that holds its full result.") @Nullable
        String resultConfigMap,

        @JsonPropertyDescription("The value of baseline.reset that it ran with.") @Nullable
        String baselineReset,

        @JsonPropertyDescription(
                "The number of the run in which baseline.reset last changed. No earlier run can be the baseline.")
        @Nullable
        Integer baselineSince,

        @JsonPropertyDescription("Why the run happened.") @Nullable
        RunCause cause,

        @JsonPropertyDescription("How its cluster differed from that of the run before it.") @Nullable
        List<String> differences,

        @JsonPropertyDescription(
                "True if a broker was restarted or changed during the run, which therefore cannot be a baseline.")
        @Nullable
        Boolean clusterChanged) {}
