package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Configures values that are generated from an Avro schema. */
@RecordBuilder
public record AvroSpec(
        @JsonPropertyDescription("The schema, as JSON text.") @Size(min = 1, max = Bounds.SCHEMA_CHARACTERS) @Nullable
        String schema,

        @JsonPropertyDescription("In place of schema: a ConfigMap in the benchmark's namespace that holds it.")
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_NAME)
        @Nullable
        String configMap,

        @JsonPropertyDescription("The key in that ConfigMap.") @Size(max = 253) @Pattern(Syntax.OBJECT_KEY) @Nullable
        String key,

        @JsonPropertyDescription(
                "In place of schema: a local file, relative to the benchmark's own file. It works only with `kafkabench run`.")
        @Size(min = 1, max = 1024)
        @Nullable
        String path,

        @JsonPropertyDescription(
                "In place of schema: a subject in the registry, whose latest version is used. It is never changed or deleted.")
        @Size(min = 1, max = 512)
        @Nullable
        String subject,

        @JsonPropertyDescription(
                "The schema registry. With one, values are in Confluent's wire format. Default: schema.registry.url in the client file, if it has one.")
        @Nullable
        RegistrySpec registry,

        @JsonPropertyDescription("How many levels deep a record may contain records of its own type. Default 3.")
        @Min(1)
        @Max(20)
        @Nullable
        Integer maxDepth) {}
