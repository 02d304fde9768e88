package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** A file of sample records. */
@ValidationRule(
        value = "has(self.configMap) && has(self.key) && !has(self.path)",
        message = "in a cluster set configMap and key; path is for `kafkabench run`")
@RecordBuilder
public record FileSpec(
        @JsonPropertyDescription("The ConfigMap, in the benchmark's namespace. Text and binary data both work.")
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_NAME)
        @Nullable
        String configMap,

        @JsonPropertyDescription("The key in that ConfigMap.") @Size(max = 253) @Pattern(Syntax.OBJECT_KEY) @Nullable
        String key,

        @JsonPropertyDescription("For `kafkabench run` only: a local file, relative to the benchmark's own file.")
        @Size(min = 1, max = 1024)
        @Nullable
        String path,

        @JsonPropertyDescription(
                "What separates records. Empty makes the whole file one record. Default: any line ending.")
        @Size(max = 16)
        @Nullable
        String delimiter) {}
