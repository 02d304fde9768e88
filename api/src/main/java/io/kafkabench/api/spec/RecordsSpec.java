package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** What each record holds. */
@ValidationRule(
        value = "!has(self.file) || !(has(self.size) || has(self.payload) || has(self.randomPercent))",
        message = "records from a file go out as they are: leave out size, payload and randomPercent")
@RecordBuilder
public record RecordsSpec(
        @JsonPropertyDescription("Bytes in each value, exactly, such as 512 or 10KiB; up to 64MiB. Default 1024.")
        @SchemaFrom(type = IntOrString.class)
        @ValidationRule(value = Syntax.SIZE_RULE, message = Syntax.SIZE_MESSAGE)
        @Nullable
        String size,

        @JsonPropertyDescription(
                "The content, which decides how well records compress. Mixed takes Json, LogLine, Text and "
                        + "Random in turn. Default Random.")
        @Nullable
        PayloadKind payload,

        @JsonPropertyDescription("With Random: the share of each value that is incompressible. Default 100.")
        @Min(0)
        @Max(100)
        @Nullable
        Integer randomPercent,

        @JsonPropertyDescription("Real records to send in turn, byte for byte.") @Nullable
        FileSpec file,

        @JsonPropertyDescription("Record keys. Default none.") @Nullable
        KeysSpec keys,

        @JsonPropertyDescription("The same seed gives the same payloads and keys. Default 0.")
        @Min(0)
        @Max(Bounds.COUNT)
        @Nullable
        Long seed) {}
