package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One connection, shared by the admin client, the producers and the consumers. */
@ValidationRule(
        value = "has(self.bootstrapServers) || has(self.configSecret)",
        message = "set bootstrapServers, or a configSecret whose file has bootstrap.servers")
@RecordBuilder
public record KafkaSpec(
        @JsonPropertyDescription(
                "Brokers to connect to first, as host:port,host:port. May come from configSecret instead.")
        @Size(min = 1, max = 2048)
        @Nullable
        String bootstrapServers,

        @JsonPropertyDescription("A Secret that holds a whole client properties file. Every other field overrides it.")
        @Nullable
        ConfigSecretRef configSecret,

        @JsonPropertyDescription("Turns TLS on. Empty ({}) trusts the public certificate authorities.") @Nullable
        TlsSpec tls,

        @JsonPropertyDescription("Turns SASL authentication on.") @Nullable
        SaslSpec sasl,

        @JsonPropertyDescription(
                "Kafka settings for every client, under Kafka's own keys. Credentials are refused here: use "
                        + "the Secret fields.")
        @Size(max = 100)
        @Nullable
        Map<String, AnyType> config,

        @JsonPropertyDescription(
                "The start of every topic, group and transactional ID that a run makes. Default kafkabench-.")
        @Size(min = 1, max = 64)
        @Pattern(Syntax.KAFKA_NAME)
        @Nullable
        String namePrefix) {}
