package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Names the topics to which an application or a mirror writes what it made of the run's records. */
@RecordBuilder
public record SourceSpec(
        @JsonPropertyDescription("The topics to read. They must exist, and are never changed or deleted.")
        @Required
        @Size(min = 1, max = 100)
        List<String> topics,

        @JsonPropertyDescription(
                "The cluster that holds them. It takes bootstrapServers, configSecret, tls, sasl and config, and inherits nothing. Default: the cluster in spec.kafka.")
        @Nullable
        KafkaSpec kafka) {}
