package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import org.jspecify.annotations.Nullable;

/** Identifies the Kafka cluster that a run measured. */
public record ClusterStatus(
        @JsonPropertyDescription("Kafka's cluster ID.") @Nullable
        String id,

        @JsonPropertyDescription("The number of brokers.") int brokers,

        @JsonPropertyDescription("The metadata version, such as 4.1-IV1. A cluster with ZooKeeper has none.") @Nullable
        String metadataVersion,

        @JsonPropertyDescription(
                "A digest of the Kubernetes resources that define the brokers, with kafka.strimzi or kafka.brokerPods.")
        @Nullable
        String revision) {}
