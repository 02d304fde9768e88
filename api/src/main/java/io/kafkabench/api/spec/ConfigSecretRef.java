package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** A client properties file in a Secret. */
@RecordBuilder
public record ConfigSecretRef(
        @JsonPropertyDescription(
                "The Secret, in the benchmark's namespace. Key and trust stores that the file names are taken"
                        + " from its other keys.")
        @Required
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_NAME)
        String name,

        @JsonPropertyDescription("The key that holds the file. Default client.properties.")
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_KEY)
        @Nullable
        String key) {}
