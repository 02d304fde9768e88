package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Configures one part of the measurement window. */
@RecordBuilder
public record PhaseSpec(
        @JsonPropertyDescription("The name under which the phase's results appear.")
        @Required
        @Size(min = 1, max = 63)
        @Pattern(Syntax.KAFKA_NAME)
        String name,

        @JsonPropertyDescription("The length of the phase, at least 1s.")
        @Required
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        String duration,

        @JsonPropertyDescription("Overrides producers.rate during the phase.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String rate,

        @JsonPropertyDescription("Overrides consumers.processingTime during the phase.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String processingTime,

        @JsonPropertyDescription("Changes the rate in a straight line during the phase, from its rate to this one.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String rampTo) {}
