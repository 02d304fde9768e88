package io.kafkabench.api.spec;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.AnyType;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Configures the connection that the admin client, the producers and the consumers all use. */
@ValidationRule(
        value = "has(self.bootstrapServers) || has(self.configSecret) || has(self.strimzi)",
        message = "set bootstrapServers, strimzi, or a configSecret whose file has bootstrap.servers")
@RecordBuilder
public record KafkaSpec(
        @JsonPropertyDescription(
                "The brokers to connect to first, as host:port,host:port. They may come from configSecret instead.")
        @Size(min = 1, max = 2048)
        @Nullable
        String bootstrapServers,

        @JsonPropertyDescription("A Secret that holds a whole client properties file. Every other field overrides it.")
        @Nullable
        ConfigSecretRef configSecret,

        @JsonPropertyDescription("Turns TLS on. An empty value ({}) trusts the public certificate authorities.")
        @Nullable
        TlsSpec tls,

        @JsonPropertyDescription("Turns SASL authentication on.") @Nullable
        SaslSpec sasl,

        @JsonPropertyDescription(
                "Settings for every client, under their Kafka names. In a value, {zone} stands for the worker's zone. Credentials are refused here, so put"
                        + " them in Secrets and use sasl, tls or configSecret.")
        @Size(max = 100)
        @Nullable
        Map<String, AnyType> config,

        @JsonPropertyDescription(
                "The prefix of every topic, group and transactional ID that a run creates. Default kafkabench-.")
        @Size(min = 1, max = 64)
        @Pattern(Syntax.KAFKA_NAME)
        @Nullable
        String namePrefix,

        @JsonPropertyDescription(
                "A Strimzi cluster in the benchmark's namespace. Its address, certificate authority and credentials are found, so it replaces bootstrapServers, configSecret, tls and sasl.")
        @Nullable
        StrimziSpec strimzi,

        @JsonPropertyDescription(
                "The pods of the brokers. A run waits while they are being changed, and they are the only pods that a disruption may touch. With strimzi it is not needed.")
        @Nullable
        BrokerPodsSpec brokerPods,

        @JsonPropertyDescription(
                "With strimzi or brokerPods, how long a run waits for a change to the cluster to finish, from 5s to 24h. Default 1h.")
        @Size(max = Syntax.MAX_LENGTH)
        @ValidationRule(value = Syntax.DURATION_RULE, message = Syntax.DURATION_MESSAGE)
        @Nullable
        String settleTimeout) {}
