package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Configures the range and precision of a capacity search. */
@RecordBuilder
public record SearchSpec(
        @JsonPropertyDescription(
                "The lowest rate to try, in the same format as producers.rate. The run fails if Kafka cannot"
                        + " sustain it. Default 1000.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String minRate,

        @JsonPropertyDescription(
                "The highest rate to try. It is tried first, and its step ends early if Kafka falls far short of it. It is required without field.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String maxRate,

        @JsonPropertyDescription(
                "The search ends when a passing and a failing rate or value are within this percentage of each other."
                        + " Default 5.")
        @Min(1)
        @Max(50)
        @Nullable
        Integer precisionPercent,

        @JsonPropertyDescription(
                "The workload whose rate is searched, while the others hold steady. Default: the total rate, which the workloads share in proportion to their producers.rate.")
        @Size(min = 1, max = 32)
        @Nullable
        String workload,

        @JsonPropertyDescription(
                "How long the answer must then hold, such as 45m. If it sags, the search goes on with steps of this length.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String soak,

        @JsonPropertyDescription(
                "A whole-number field of the load to search in place of the rate, such as topic.partitions or connections.open.")
        @Size(min = 1, max = 200)
        @Nullable
        String field,

        @JsonPropertyDescription(
                "The lowest value of field. It is tried first, and doubled until the load fails. Default 1.")
        @Min(1)
        @Max(1_000_000_000)
        @Nullable
        Integer min,

        @JsonPropertyDescription("The highest value of field to try. It is required with field.")
        @Min(2)
        @Max(1_000_000_000)
        @Nullable
        Integer max) {}
