package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** Holds the text of the columns that {@code kubectl get} prints. */
public record Summary(
        @JsonPropertyDescription("How many workers are ready, or how much of the window has passed.") @Nullable
        String progress,

        @JsonPropertyDescription("The records and bytes written per second.") @Nullable
        String produce,

        @JsonPropertyDescription("The records and bytes read per second, over all groups.") @Nullable
        String consume,

        @JsonPropertyDescription("The 99th percentile of acknowledgement latency.") @Nullable
        String ackP99,

        @JsonPropertyDescription("The 99th percentile of end-to-end latency.") @Nullable
        String endToEndP99) {
    public static Summary of(String progress) {
        return new Summary(progress, null, null, null, null);
    }
}
