package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** Names what limited the load. */
public record Bottleneck(
        @JsonPropertyDescription(
                "None means that the load was carried. Unknown means that the evidence was thin or conflicting.")
        BottleneckKind kind,

        @JsonPropertyDescription("The ID of the broker concerned, if it is one broker.") @Nullable
        Integer broker,

        @JsonPropertyDescription("The evidence, and then what to change.")
        String message) {}
