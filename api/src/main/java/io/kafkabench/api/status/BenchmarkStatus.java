package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.kubernetes.api.model.Condition;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Results;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What happened, or what the run waits for. It is also all the state that the operator keeps. */
@RecordBuilder
public record BenchmarkStatus(
        @JsonPropertyDescription("The generation of the spec that this status describes.") @Nullable
        Long observedGeneration,

        @JsonPropertyDescription("Where the run is, or its outcome.") @Nullable
        Phase phase,

        @JsonPropertyDescription("The cause of the phase, in one word. The troubleshooting page lists them all.")
        @Nullable
        String reason,

        @JsonPropertyDescription("One line that says what happened, or what the run waits for.") @Nullable
        String message,

        @JsonPropertyDescription(
                "Ready, Reconciling and Stalled as kstatus reads them, and Finished, which is True on any "
                        + "outcome.")
        @Nullable
        List<Condition> conditions,

        @JsonPropertyDescription("The current or latest run.") @Nullable
        RunStatus run,

        @JsonPropertyDescription("With a schedule: when the next run is due.") @Nullable
        Instant nextRunTime,

        @JsonPropertyDescription("Display strings for kubectl get, live while the run is going.") @Nullable
        Summary summary,

        @JsonPropertyDescription("The merged figures. A metric that the run could not measure is absent.") @Nullable
        Results results,

        @JsonPropertyDescription("The answer of a search.") @Nullable
        Capacity capacity,

        @JsonPropertyDescription("With repeat: how much the main metrics differ between repeats.") @Nullable
        List<Spread> spread,

        @JsonPropertyDescription("Each finished step of a sweep, search or repeat.") @Nullable
        List<StepStatus> steps,

        @JsonPropertyDescription("How many steps are left out to keep the status small. The full result has them all.")
        @Nullable
        Integer stepsOmitted,

        @JsonPropertyDescription("For a sweep with a search or repeats: the outcome of each combination.") @Nullable
        List<CombinationStatus> combinations,

        @JsonPropertyDescription("The run that thresholds on the baseline were held against.") @Nullable
        String baseline,

        @JsonPropertyDescription("The latest runs, newest first.") @Nullable
        List<HistoryEntry> history,

        @JsonPropertyDescription("Each rule and how it came out.") @Nullable
        List<ThresholdResult> thresholds,

        @JsonPropertyDescription("What was seen, its likely cause and what to change.") @Nullable
        List<Notice> warnings) {
    public static final BenchmarkStatus NONE = Documents.JSON.convertValue(Map.of(), BenchmarkStatus.class);
}
