package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Selects the pods of a Kafka cluster's brokers. */
@RecordBuilder
public record BrokerPodsSpec(
        @JsonPropertyDescription("The pods' namespace. Default: the benchmark's.")
        @Size(max = 63)
        @Pattern(Syntax.OBJECT_NAME)
        @Nullable
        String namespace,

        @JsonPropertyDescription("The labels that every broker's pod has.") @Required @Size(min = 1, max = 16)
        Map<String, String> selector) {}
