package io.kafkabench.api.status;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Holds the identity and progress of one run. */
@RecordBuilder
public record RunStatus(
        @JsonPropertyDescription(
                "The run's unique ID, which is part of the names of its Jobs, ConfigMaps, topics and groups.")
        String id,

        @JsonPropertyDescription("The run's number. The runs of a resource are numbered from 1.")
        int number,

        @JsonPropertyDescription("A digest of the spec that the run was started from.")
        String specHash,

        @JsonPropertyDescription("How many workers the run has.")
        int workers,

        @JsonPropertyDescription(
                "A digest of the key that identifies each of the run's Kafka clusters in the queue, with commas between.")
        String concurrencyKey,

        @JsonPropertyDescription("When the run was started.")
        Instant startTime,

        @JsonPropertyDescription("When the run reached its outcome.") @Nullable
        Instant completionTime,

        @JsonPropertyDescription("The operator's progress through the run.")
        RunStage stage,

        @JsonPropertyDescription("When that stage began. Deadlines count from here.")
        Instant stageTime,

        @JsonPropertyDescription("The outcome that the run will have once its workers have stopped.") @Nullable
        Ending ending,

        @JsonPropertyDescription("A worker whose report is overdue.") @Nullable
        Silence silence,

        @JsonPropertyDescription("The run's own topics and groups, until they are known to be deleted.") @Nullable
        KafkaObjects kafkaObjects,

        @JsonPropertyDescription("The ConfigMap that holds the full result.") @Nullable
        String resultConfigMap,

        @JsonPropertyDescription("The run's place against the runs of other namespaces.") @Nullable
        QueuePlace queue,

        @JsonPropertyDescription(
                "The version of the protocol that its workers speak. It is absent until they are launched.")
        @Nullable
        Integer protocol,

        @JsonPropertyDescription("The variant in whose cluster kafkaObjects are.") @Nullable
        String variant,

        @JsonPropertyDescription("Why the run happened.") @Nullable
        RunCause cause,

        @JsonPropertyDescription("The brokers that the run is for, with kafka.strimzi or kafka.brokerPods.") @Nullable
        ClusterWatch watch) {}
