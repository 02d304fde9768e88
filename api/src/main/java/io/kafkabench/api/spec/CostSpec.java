package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Gives the price of the cluster under test. */
@RecordBuilder
public record CostSpec(
        @JsonPropertyDescription("What the cluster costs per hour, as a number above 0.")
        @Required
        @SchemaFrom(type = AnyType.class)
        String perHour,

        @JsonPropertyDescription("A label for the cost, such as USD.") @Size(min = 1, max = 16) @Nullable
        String currency) {}
