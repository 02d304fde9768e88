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

/** The read load. */
@RecordBuilder
public record ConsumersSpec(
        @JsonPropertyDescription(
                "Consumer groups, each of which reads every record; 0 for a write-only test. Default 1.")
        @Min(0)
        @Max(1000)
        @Nullable
        Integer groups,

        @JsonPropertyDescription("Consumers in each group, over all workers. Default: one for each worker.")
        @Min(1)
        @Max(Bounds.CLIENTS)
        @Nullable
        Integer perGroup,

        @JsonPropertyDescription(
                "Read-only tests: Earliest reads what the topics hold now, and Latest what arrives during the"
                        + " window. Default Earliest.")
        @Nullable
        StartFrom startFrom,

        @JsonPropertyDescription("Read-only tests: each group stops after this many records.")
        @Min(1)
        @Max(Bounds.COUNT)
        @Nullable
        Long records,

        @JsonPropertyDescription(
                "Time that a consumer spends on each record, such as 4ms or 250us; up to 10s. Default none.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String processingTime,

        @JsonPropertyDescription("Consumer settings, under Kafka's own keys. They override kafka.config.")
        @Size(max = 100)
        @Nullable
        Map<String, AnyType> config) {}
