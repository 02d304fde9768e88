package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.kubernetes.api.model.Condition;
import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.api.results.Results;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds the progress or outcome of the latest run, and the history. The operator resumes a run from it. */
@RecordBuilder
public record BenchmarkStatus(
        @JsonPropertyDescription("The generation of the spec that this status describes.") @Nullable
        Long observedGeneration,

        @JsonPropertyDescription("The current phase of the run, or its outcome.") @Nullable
        Phase phase,

        @JsonPropertyDescription("The cause of the phase, in one word. The troubleshooting page lists them all.")
        @Nullable
        String reason,

        @JsonPropertyDescription("One line that says what happened, or what the run waits for.") @Nullable
        String message,

        @JsonPropertyDescription(
                "The conditions Ready, Reconciling and Stalled follow the kstatus convention. Finished is"
                        + " True once the run has any outcome.")
        @Nullable
        List<Condition> conditions,

        @JsonPropertyDescription("The current or latest run.") @Nullable
        RunStatus run,

        @JsonPropertyDescription("When the next run is due, if the benchmark has a schedule.") @Nullable
        Instant nextRunTime,

        @JsonPropertyDescription("The text of the columns of kubectl get. It is updated during the run.") @Nullable
        Summary summary,

        @JsonPropertyDescription(
                "The metrics, merged over all workers. A metric that the run could not measure is absent.")
        @Nullable
        Results results,

        @JsonPropertyDescription("The result of a capacity search.") @Nullable
        Capacity capacity,

        @JsonPropertyDescription("How much the main metrics vary between repeats, if spec.repeat is set.") @Nullable
        List<Spread> spread,

        @JsonPropertyDescription("Each finished step of a sweep, search or repeat.") @Nullable
        List<StepStatus> steps,

        @JsonPropertyDescription("How many steps are left out to keep the status small. The full result has them all.")
        @Nullable
        Integer stepsOmitted,

        @JsonPropertyDescription(
                "The outcome of each candidate, which is one variant with one combination of the sweep. A sweep of single steps has only steps.")
        @Nullable
        List<CombinationStatus> combinations,

        @JsonPropertyDescription("The runs that thresholds on the baseline were compared with.") @Nullable
        String baseline,

        @JsonPropertyDescription("The latest runs, newest first.") @Nullable
        List<HistoryEntry> history,

        @JsonPropertyDescription("Each threshold and its outcome.") @Nullable
        List<ThresholdResult> thresholds,

        @JsonPropertyDescription("What was seen, its likely cause and what to change.") @Nullable
        List<Notice> warnings,

        @JsonPropertyDescription("What limited the load. For a search, it is what limited the first failing rate.")
        @Nullable
        Bottleneck bottleneck,

        @JsonPropertyDescription(
                "Each broker that was disrupted, and what the clients saw. It lists up to 24, and the full result has them all.")
        @Nullable
        List<DisruptionResult> disruptions,

        @JsonPropertyDescription("The metrics of each of spec.workloads. The totals are in results.") @Nullable
        List<WorkloadStatus> workloads,

        @JsonPropertyDescription("The answer to spec.choose.") @Nullable
        Choice choice,

        @JsonPropertyDescription("The cluster that was measured. With variants, it is that of the first.") @Nullable
        ClusterStatus cluster,

        @JsonPropertyDescription("What differs between the variants' clusters, or from the baseline's cluster.")
        @Nullable
        List<String> differences) {

    public static final BenchmarkStatus NONE = BenchmarkStatusBuilder.builder().build();
}
