package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Configures the topics of a run. */
@ValidationRule(
        value = "!has(self.existing) || !(has(self.count) || has(self.partitions)"
                + " || has(self.replicationFactor) || has(self.keep))",
        message = "existing topics are used as they are: leave out count, partitions, replicationFactor and keep")
@RecordBuilder
public record TopicSpec(
        @JsonPropertyDescription(
                "The number of topics to create. Every producer writes to all of them, and every group reads"
                        + " all of them. Default 1.")
        @Min(1)
        @Max(1000)
        @Nullable
        Integer count,

        @JsonPropertyDescription(
                "The number of partitions per topic. The limits are 10,000 per topic and 20,000 over all"
                        + " topics. Default 12.")
        @Min(1)
        @Max(Bounds.PARTITIONS)
        @Nullable
        Integer partitions,

        @JsonPropertyDescription("The number of replicas of each partition. Default: the broker's setting.")
        @Min(1)
        @Max(32)
        @Nullable
        Integer replicationFactor,

        @JsonPropertyDescription("Topic settings, under their Kafka names. Default none.") @Size(max = 50) @Nullable
        Map<String, AnyType> config,

        @JsonPropertyDescription(
                "The existing topics to use instead of new ones. They are never created, reconfigured or"
                        + " deleted, but the producers do write to them.")
        @Size(min = 1, max = 100)
        @Nullable
        List<String> existing,

        @JsonPropertyDescription("If true, the topics that the run created are not deleted. Default false.") @Nullable
        Boolean keep,

        @JsonPropertyDescription(
                "In a workload, the name of another workload. The consumers read its topics from their start, and then keep up with them.")
        @Size(min = 1, max = 32)
        @Nullable
        String of,

        @JsonPropertyDescription("The brokers that hold the topics. By default Kafka spreads them over all.") @Nullable
        PlacementSpec placement) {}
