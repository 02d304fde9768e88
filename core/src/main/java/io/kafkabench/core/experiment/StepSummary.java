package io.kafkabench.core.experiment;

import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.api.results.Environment;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.Bottleneck;
import io.kafkabench.api.status.Ending;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.api.status.WorkloadStatus;
import io.kafkabench.protocol.report.FinishedStep;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps what the summary of a run needs from one step, so that only one full result is in memory at a time. */
public record StepSummary(
        int index,
        String name,
        FinishedStep step,
        Ending verdict,
        @Nullable Results results,
        List<ThresholdResult> thresholds,
        List<Notice> warnings,
        List<String> caveats,
        @Nullable Bottleneck bottleneck,
        List<DisruptionResult> disruptions,
        @Nullable List<WorkloadStatus> workloads,
        Map<String, Double> samples,
        Environment.@Nullable ClusterShape cluster) {
    boolean passed() {
        return verdict.phase() == Phase.Passed;
    }

    /** Returns the rate or the value that a step of a search tried. */
    double rate() {
        return step.trial().level();
    }

    /** Returns the results of the named workload, or the totals if none is named. */
    @Nullable
    Results resultsOf(@Nullable String workload) {
        return workload == null
                ? results
                : Stream.ofNullable(workloads)
                        .flatMap(List::stream)
                        .filter(each -> each.name().equals(workload))
                        .findFirst()
                        .map(WorkloadStatus::results)
                        .orElse(null);
    }
}
