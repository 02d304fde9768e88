package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Holds what the operator saw of the brokers' Kubernetes resources before a run. */
public record ClusterWatch(
        @JsonPropertyDescription("A digest of the resources that define the brokers of all the run's clusters.")
        String revision,

        @JsonPropertyDescription("Since when no change has been under way. It is absent during one.") @Nullable
        Instant calmTime) {}
