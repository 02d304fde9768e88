package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;

/** Names another benchmark as the baseline. */
@RecordBuilder
public record BaselineSpec(
        @JsonPropertyDescription(
                "The name of a benchmark in the same namespace. Its latest passed run is the baseline.")
        @Required
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_NAME)
        String benchmark) {}
