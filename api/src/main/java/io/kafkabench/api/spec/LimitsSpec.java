package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.SchemaFrom;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Configures the limits that protect the Kafka cluster. */
@RecordBuilder
public record LimitsSpec(
        @JsonPropertyDescription(
                "The most bytes that one step may write, including its warm-up and backlog. A plan that"
                        + " needs more is refused, and a run at an Unlimited rate stops at the limit. In a soak it counts the bytes that are retained. Default 100GiB.")
        @SchemaFrom(type = IntOrString.class)
        @ValidationRule(value = Syntax.SIZE_RULE, message = Syntax.SIZE_MESSAGE)
        @Nullable
        String maxBytes) {}
