package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Gives one size in a mix of sizes. */
@RecordBuilder
public record WeightedSize(
        @JsonPropertyDescription("The size of these values in bytes, such as 200 or 20KiB, up to 64MiB.")
        @Required
        @SchemaFrom(type = IntOrString.class)
        String size,

        @JsonPropertyDescription("How often this size occurs, compared with the other sizes' weights. Default 1.")
        @Min(1)
        @Max(10000)
        @Nullable
        Integer weight) {}
