package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Configures the size, content and keys of the records. */
@ValidationRule(
        value = "!has(self.file) || !(has(self.size) || has(self.payload) || has(self.randomPercent))",
        message = "records from a file are sent unchanged: leave out size, payload and randomPercent")
@RecordBuilder
public record RecordsSpec(
        @JsonPropertyDescription(
                "The exact size of each value in bytes, such as 512 or 10KiB, up to 64MiB. Default 1024.")
        @SchemaFrom(type = IntOrString.class)
        @ValidationRule(value = Syntax.SIZE_RULE, message = Syntax.SIZE_MESSAGE)
        @Nullable
        String size,

        @JsonPropertyDescription(
                "The content of the values, which decides how well they compress. Mixed uses Json, LogLine,"
                        + " Text and Random in turn. Default Random.")
        @Nullable
        PayloadKind payload,

        @JsonPropertyDescription("The percentage of each Random value that is incompressible. Default 100.")
        @Min(0)
        @Max(100)
        @Nullable
        Integer randomPercent,

        @JsonPropertyDescription("A file of your own records, which are sent in turn and unchanged.") @Nullable
        FileSpec file,

        @JsonPropertyDescription("The record keys. By default records have no keys.") @Nullable
        KeysSpec keys,

        @JsonPropertyDescription("The same seed gives the same payloads and keys. Default 0.")
        @Min(0)
        @Max(Bounds.COUNT)
        @Nullable
        Long seed,

        @JsonPropertyDescription("In place of size: a mix of sizes, each with its weight.")
        @Size(min = 1, max = 32)
        @Nullable
        List<WeightedSize> sizes,

        @JsonPropertyDescription(
                "The headers of every record. Their names and values count toward byte rates and limits.")
        @Size(min = 1, max = 32)
        @Nullable
        List<HeaderSpec> headers,

        @JsonPropertyDescription("In place of size and payload: valid values that are generated from an Avro schema.")
        @Nullable
        AvroSpec avro,

        @JsonPropertyDescription(
                "In place of all the other fields: real records from a topic, with their keys and headers.")
        @Nullable
        SampleSpec sample) {}
