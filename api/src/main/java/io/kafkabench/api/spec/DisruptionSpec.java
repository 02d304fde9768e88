package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Configures one disruption of the brokers or the consumers. */
@RecordBuilder
public record DisruptionSpec(
        @JsonPropertyDescription(
                "How long after the window opens it happens, at least 1s. That of a broker waits for the cluster to be in sync.")
        @Required
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        String at,

        @JsonPropertyDescription(
                "Restart evicts the broker's pod, and Kill deletes it with no grace period. RollingRestart restarts each broker in turn. Freeze suspends the broker's process, and works only with --embedded. For consumers, Restart closes them cleanly, Kill drops them without a commit, Freeze stops their polling, and Add starts more.")
        @Required
        DisruptionAction action,

        @JsonPropertyDescription(
                "A broker's ID, or Busiest for the broker that leads most of the run's partitions. Default Busiest.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String broker,

        @JsonPropertyDescription(
                "How long the broker or the consumers stay down or frozen. For a broker it works only with --embedded. Default 10s for Freeze, and otherwise 0s.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String duration,

        @JsonPropertyDescription(
                "How many consumers of each group are disrupted, in place of a broker. RollingRestart restarts them all, this many at a time.")
        @Min(1)
        @Max(1000)
        @Nullable
        Integer consumers,

        @JsonPropertyDescription(
                "The workload whose consumers are disrupted. Default: every workload whose consumers join a group.")
        @Size(min = 1, max = 32)
        @Nullable
        String workload) {}
