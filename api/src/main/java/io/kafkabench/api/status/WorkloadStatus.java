package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.kafkabench.api.results.Results;
import org.jspecify.annotations.Nullable;

/** Holds one workload's metrics. */
public record WorkloadStatus(
        @JsonPropertyDescription("The workload's name.") String name,

        @JsonPropertyDescription(
                "Its metrics, over its own part of the window. A status that would be too large leaves some out, and the full result has them all.")
        @Nullable
        Results results) {}
