package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Configures the consumers. */
@RecordBuilder
public record ConsumersSpec(
        @JsonPropertyDescription(
                "The number of consumer groups. Each group reads every record. Use 0 for a write-only test."
                        + " Default 1.")
        @Min(0)
        @Max(1000)
        @Nullable
        Integer groups,

        @JsonPropertyDescription("The number of consumers in each group, over all workers. Default: one per worker.")
        @Min(1)
        @Max(Bounds.CLIENTS)
        @Nullable
        Integer perGroup,

        @JsonPropertyDescription(
                "In a read-only test, Earliest reads the records that the topics already hold, and Latest"
                        + " reads those that arrive during the window. Default Earliest.")
        @Nullable
        StartFrom startFrom,

        @JsonPropertyDescription("In a read-only test, each group stops after this many records.")
        @Min(1)
        @Max(Bounds.COUNT)
        @Nullable
        Long records,

        @JsonPropertyDescription(
                "The time that a consumer spends on each record, such as 4ms or 250us, up to 10s. Default none.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String processingTime,

        @JsonPropertyDescription("Consumer settings, under their Kafka names. They override kafka.config.")
        @Size(max = 100)
        @Nullable
        Map<String, AnyType> config,

        @JsonPropertyDescription(
                "Consumer gives each partition to one member of a group. Share uses KafkaShareConsumer, whose members share the partitions as a queue. Default Consumer.")
        @Nullable
        ConsumerType type,

        @JsonPropertyDescription(
                "With type Share, the percentage of records that are released on their first delivery, so that they come again. Default 0.")
        @Min(0)
        @Max(100)
        @Nullable
        Integer releasePercent,

        @JsonPropertyDescription(
                "Reads other topics than those that the producers write, to measure an application, a connector or a mirror between them.")
        @Nullable
        SourceSpec source) {}
