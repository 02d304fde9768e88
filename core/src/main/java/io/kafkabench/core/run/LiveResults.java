package io.kafkabench.core.run;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.WorkloadStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds the metrics of a running step, under the names that a status gives them. */
public record LiveResults(Results results, @Nullable List<WorkloadStatus> workloads) {}
