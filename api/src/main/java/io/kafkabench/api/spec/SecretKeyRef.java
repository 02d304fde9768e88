package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;

/** Refers to one value in a Secret. */
@RecordBuilder
public record SecretKeyRef(
        @JsonPropertyDescription("The name of a Secret in the benchmark's namespace.")
        @Required
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_NAME)
        String name,

        @JsonPropertyDescription("The key in that Secret.") @Required @Size(max = 253) @Pattern(Syntax.OBJECT_KEY)
        String key) {}
