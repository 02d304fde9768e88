package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;

/** Configures a different rate for the first part of every period. */
@RecordBuilder
public record BurstSpec(
        @JsonPropertyDescription(
                "The rate during a burst, in the same format as producers.rate. It cannot be Unlimited.")
        @Required
        @SchemaFrom(type = AnyType.class)
        String rate,

        @JsonPropertyDescription("The length of a burst. Each period starts with a burst.")
        @Required
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        String duration,

        @JsonPropertyDescription("The time from the start of one burst to the start of the next.")
        @Required
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        String period) {}
