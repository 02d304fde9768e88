package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;

/** Names one field to vary, and its values. */
@RecordBuilder
public record SweepSpec(
        @JsonPropertyDescription("The path of a workload field, such as records.size or producers.config.linger.ms.")
        @Required
        @Size(min = 1, max = 200)
        String field,

        @JsonPropertyDescription("The values to give the field.") @Required @Size(min = 1, max = 100)
        List<AnyType> values) {}
