package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.time.Instant;

/** A worker under suspicion. */
public record Silence(
        @JsonPropertyDescription("The worker's index.") int worker,

        @JsonPropertyDescription("When it last reported, by its own clock.")
        Instant lastReport,

        @JsonPropertyDescription("When the operator found the report overdue.")
        Instant noticed) {}
