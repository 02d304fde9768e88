package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.time.Instant;

/** Identifies a worker whose report is overdue. */
public record Silence(
        @JsonPropertyDescription("The worker's index.") int worker,

        @JsonPropertyDescription("When it last reported, by its own clock.")
        Instant lastReport,

        @JsonPropertyDescription("When the operator found the report overdue.")
        Instant noticed) {}
