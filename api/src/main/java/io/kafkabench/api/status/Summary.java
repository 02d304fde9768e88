package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** The printer columns. */
public record Summary(
        @JsonPropertyDescription("Workers ready, or the share of the window that has passed.") @Nullable
        String progress,

        @JsonPropertyDescription("Records and bytes a second written.") @Nullable
        String produce,

        @JsonPropertyDescription("Records and bytes a second read, over all groups.") @Nullable
        String consume,

        @JsonPropertyDescription("The 99th percentile of acknowledgement latency.") @Nullable
        String ackP99,

        @JsonPropertyDescription("The 99th percentile of end-to-end latency.") @Nullable
        String endToEndP99) {
    public static Summary of(String progress) {
        return new Summary(progress, null, null, null, null);
    }
}
