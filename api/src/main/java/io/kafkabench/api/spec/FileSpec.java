package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Refers to a file of sample records. */
@ValidationRule(
        value = "has(self.configMap) && has(self.key) && !has(self.path)",
        message = "in a cluster set configMap and key; path is for `kafkabench run`")
@RecordBuilder
public record FileSpec(
        @JsonPropertyDescription(
                "The name of a ConfigMap in the benchmark's namespace. It may hold text or binary data.")
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_NAME)
        @Nullable
        String configMap,

        @JsonPropertyDescription("The key in that ConfigMap.") @Size(max = 253) @Pattern(Syntax.OBJECT_KEY) @Nullable
        String key,

        @JsonPropertyDescription(
                "The path of a local file, relative to the benchmark's own file. It works only with `kafkabench run`.")
        @Size(min = 1, max = 1024)
        @Nullable
        String path,

        @JsonPropertyDescription(
                "The text that separates records. If it is empty, the whole file is one record. Default: any"
                        + " line ending.")
        @Size(max = 16)
        @Nullable
        String delimiter) {}
