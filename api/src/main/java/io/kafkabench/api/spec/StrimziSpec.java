package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;

/** Names a Strimzi cluster, and how to connect to it. */
@RecordBuilder
public record StrimziSpec(
        @JsonPropertyDescription("The name of the Kafka resource.")
        @Required
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_NAME)
        String cluster,

        @JsonPropertyDescription(
                "The name of one of its listeners. Default: the first that suits the user, preferring an internal one.")
        @Size(min = 1, max = 63)
        @Nullable
        String listener,

        @JsonPropertyDescription("The name of a KafkaUser. A listener with authentication needs one.")
        @Size(max = 253)
        @Pattern(Syntax.OBJECT_NAME)
        @Nullable
        String user) {}
