package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Refers to a client properties file in a Secret. */
@RecordBuilder
public record ConfigSecretRef(
        @JsonPropertyDescription(
                "The name of a Secret in the benchmark's namespace. If the file refers to key stores or trust"
                        + " stores, they are read from the Secret's other keys.")
        @Required
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_NAME)
        String name,

        @JsonPropertyDescription("The key that holds the file. Default client.properties.")
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_KEY)
        @Nullable
        String key) {}
