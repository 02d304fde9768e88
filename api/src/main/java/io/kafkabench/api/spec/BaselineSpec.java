package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Chooses the baseline: another benchmark's latest pass, or this benchmark's first pass since a reset. */
@RecordBuilder
public record BaselineSpec(
        @JsonPropertyDescription(
                "The name of a benchmark in the same namespace. Its latest passed run is the baseline.")
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_NAME)
        @Nullable
        String benchmark,

        @JsonPropertyDescription("Any value. When it changes, the next run that passes becomes the new baseline.")
        @SchemaFrom(type = AnyType.class)
        @Nullable
        String reset) {}
