package io.kafkabench.protocol.plan;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.AnyType;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.spec.ClientCertificateRef;
import io.kafkabench.api.spec.ConfigSecretRef;
import io.kafkabench.api.spec.HttpLogin;
import io.kafkabench.api.spec.KafkaSpec;
import io.kafkabench.api.spec.RegistrySpec;
import io.kafkabench.api.spec.SaslSpec;
import io.kafkabench.api.spec.SecretKeyRef;
import io.kafkabench.api.spec.TlsSpec;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes how to connect to Kafka, and to the schema registry if the spec names one. It names Secrets and their keys, and never holds their content. */
public record Connection(
        @Nullable String bootstrapServers,
        @Nullable SecretKeyRef configFile,
        @Nullable Tls tls,
        @Nullable SaslSpec sasl,
        Map<String, String> config,
        @Nullable RegistrySpec registry) {

    /** In a client setting's value, this stands for the worker's own zone. */
    public static final String ZONE = "{zone}";

    /** The planner must have checked the section. */
    public static Connection of(KafkaSpec kafka) {
        ConfigSecretRef file = kafka.configSecret();
        return new Connection(
                kafka.bootstrapServers() == null
                        ? null
                        : kafka.bootstrapServers().replaceAll("\\s", ""),
                file == null
                        ? null
                        : new SecretKeyRef(file.name(), requireNonNullElse(file.key(), "client.properties")),
                kafka.tls() == null ? null : Tls.of(kafka.tls()),
                kafka.sasl(),
                settings(kafka.config()),
                null);
    }

    /** Returns a spec's Kafka settings as the text that Kafka's clients take. */
    public static Map<String, String> settings(@Nullable Map<String, AnyType> config) {
        Map<String, String> settings = new TreeMap<>();
        requireNonNullElse(config, Map.<String, AnyType>of()).forEach((key, value) -> {
            JsonNode node = Documents.JSON.valueToTree(value);
            settings.put(
                    key,
                    node.isNumber() ? node.decimalValue().stripTrailingZeros().toPlainString() : node.asText());
        });
        return settings;
    }

    public Connection withRegistry(@Nullable RegistrySpec other) {
        return new Connection(bootstrapServers, configFile, tls, sasl, config, other);
    }

    static void addSecretNames(@Nullable HttpLogin login, Set<String> names) {
        if (login != null) {
            Stream.of(login.bearerTokenSecret(), login.passwordSecret())
                    .filter(Objects::nonNull)
                    .forEach(ref -> names.add(ref.name()));
            Optional.ofNullable(login.tls()).map(Tls::of).ifPresent(tls -> tls.addSecretNames(names));
        }
    }

    public record Tls(
            List<SecretKeyRef> trusted,
            @Nullable SecretKeyRef certificate,
            @Nullable SecretKeyRef privateKey) {
        public static Tls of(TlsSpec tls) {
            ClientCertificateRef identity = tls.clientCertificate();
            return new Tls(
                    requireNonNullElse(tls.trustedCertificates(), List.of()),
                    identity == null
                            ? null
                            : new SecretKeyRef(
                                    identity.name(), requireNonNullElse(identity.certificateKey(), "tls.crt")),
                    identity == null
                            ? null
                            : new SecretKeyRef(
                                    identity.name(), requireNonNullElse(identity.privateKeyKey(), "tls.key")));
        }

        void addSecretNames(Set<String> names) {
            trusted.forEach(ref -> names.add(ref.name()));
            Optional.ofNullable(certificate).ifPresent(ref -> names.add(ref.name()));
        }
    }

    /** Returns the Secrets that a worker must have mounted. */
    public NavigableSet<String> secretNames() {
        NavigableSet<String> names = new TreeSet<>();
        if (configFile != null) {
            names.add(configFile.name());
        }
        if (tls != null) {
            tls.addSecretNames(names);
        }
        if (sasl != null) {
            Stream.of(sasl.passwordSecret(), sasl.keytabSecret(), sasl.krb5ConfSecret())
                    .filter(Objects::nonNull)
                    .forEach(ref -> names.add(ref.name()));
        }
        addSecretNames(registry, names);
        return names;
    }
}
