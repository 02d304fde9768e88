package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Configures a header that every record carries. */
@RecordBuilder
public record HeaderSpec(
        @JsonPropertyDescription("The header's name.") @Required @Size(min = 1, max = 256)
        String name,

        @JsonPropertyDescription("The text that the header has in every record.") @Size(max = 1024) @Nullable
        String value,

        @JsonPropertyDescription(
                "In place of value: the number of random hex digits, which differ from record to record.")
        @Min(1)
        @Max(65536)
        @Nullable
        Integer size) {}
