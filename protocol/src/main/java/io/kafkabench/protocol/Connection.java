package io.kafkabench.protocol;

import io.kafkabench.api.spec.SaslSpec;
import io.kafkabench.api.spec.SecretKeyRef;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes how to connect to Kafka. It names Secrets and their keys, and never holds their content. */
public record Connection(
        @Nullable String bootstrapServers,
        @Nullable SecretKeyRef configFile,
        @Nullable Tls tls,
        @Nullable SaslSpec sasl,
        Map<String, String> config) {

    /** In a client setting's value, this stands for the worker's own zone. */
    public static final String ZONE = "{zone}";

    public record Tls(
            List<SecretKeyRef> trusted,
            @Nullable SecretKeyRef certificate,
            @Nullable SecretKeyRef privateKey) {}

    /** Returns the Secrets that a worker must have mounted. */
    public NavigableSet<String> secretNames() {
        NavigableSet<String> names = new TreeSet<>();
        if (configFile != null) {
            names.add(configFile.name());
        }
        if (tls != null) {
            tls.trusted().forEach(ref -> names.add(ref.name()));
            Optional.ofNullable(tls.certificate()).ifPresent(ref -> names.add(ref.name()));
        }
        if (sasl != null) {
            Stream.of(sasl.passwordSecret(), sasl.keytabSecret(), sasl.krb5ConfSecret())
                    .filter(Objects::nonNull)
                    .forEach(ref -> names.add(ref.name()));
        }
        return names;
    }
}
