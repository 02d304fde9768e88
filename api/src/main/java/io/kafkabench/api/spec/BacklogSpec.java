package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Configures the records that are written to the topics before the window opens. */
@ValidationRule(value = "has(self.size) != has(self.records)", message = "set size or records, not both")
@RecordBuilder
public record BacklogSpec(
        @JsonPropertyDescription("The size of the backlog in bytes, such as 10GiB.")
        @SchemaFrom(type = IntOrString.class)
        @ValidationRule(value = Syntax.SIZE_RULE, message = Syntax.SIZE_MESSAGE)
        @Nullable
        String size,

        @JsonPropertyDescription("The size of the backlog in records.") @Min(1) @Max(Bounds.COUNT) @Nullable
        Long records,

        @JsonPropertyDescription(
                "If true, the producers keep writing at producers.rate until the consumers have caught up."
                        + " Default false.")
        @Nullable
        Boolean produceWhileDraining) {}
