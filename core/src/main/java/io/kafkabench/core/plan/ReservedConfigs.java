package io.kafkabench.core.plan;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.AnyType;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.spec.Partitioning;
import io.kafkabench.api.spec.ProducersSpec;
import io.kafkabench.core.spec.CredentialDetector;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Refuses the Kafka settings that a spec may not contain. Settings stay plain text here, because building a Kafka
 * config from them could run a tenant's code.
 */
public final class ReservedConfigs {
    private static final int MAX_LENGTH = 4096;

    private ReservedConfigs() {}

    /** Returns why kafkabench must set this key itself, or empty if a user may set it. */
    public static Optional<String> whyReserved(String key) {
        if (isPartitionerSetting(key)) {
            return Optional.of("it works only in producers.config, with producers.partitioning: Kafka");
        }
        if (key.startsWith("config.providers")) {
            return Optional.of("config providers work only in a client file; use kafka.configSecret");
        }
        return Optional.ofNullable(
                switch (key) {
                    case "key.serializer", "value.serializer", "key.deserializer", "value.deserializer" ->
                        "kafkabench sends raw bytes; use records.payload or records.file";
                    case "group.id", "group.instance.id" -> "each run names its own groups; use kafka.namePrefix";
                    case "transactional.id" ->
                        "each run sets its own transactional IDs; use producers.transaction and kafka.namePrefix";
                    case "auto.offset.reset" -> "kafkabench decides where reading starts; use consumers.startFrom";
                    case "allow.auto.create.topics" -> "kafkabench creates its own topics";
                    default -> null;
                });
    }

    public static boolean isPartitionerSetting(String key) {
        return key.startsWith("partitioner.");
    }

    static Map<String, String> producer(ProducersSpec producers, FieldParser fields) {
        return client(
                "producers.config",
                producers.config(),
                key -> producers.partitioning() == Partitioning.Kafka && isPartitionerSetting(key),
                fields);
    }

    static Map<String, String> client(String field, @Nullable Map<String, AnyType> config, FieldParser fields) {
        return client(field, config, key -> false, fields);
    }

    private static Map<String, String> client(
            String field, @Nullable Map<String, AnyType> config, Predicate<String> allowed, FieldParser fields) {
        Map<String, String> settings = text(field, config, fields);
        settings.forEach((key, value) -> {
            whyReserved(key)
                    .filter(why -> !allowed.test(key))
                    .ifPresent(why -> fields.refuse(field + "." + key, value, "cannot be set: " + why));
            if (key.equals("bootstrap.servers")) {
                fields.refuse(field + "." + key, value, "cannot be set here: use kafka.bootstrapServers");
            }
        });
        return settings;
    }

    static Map<String, String> text(String field, @Nullable Map<String, AnyType> config, FieldParser fields) {
        Map<String, String> settings = new TreeMap<>();
        requireNonNullElse(config, Map.<String, AnyType>of()).forEach((key, value) -> {
            JsonNode node = Documents.JSON.valueToTree(value);
            if (CredentialDetector.isSetting(key, node.asText())) {
                fields.refuse(
                        field + "." + key,
                        null,
                        "is a credential, which anyone who can read this resource would see: put it in a Secret, and use kafka.sasl, kafka.tls or kafka.configSecret");
            } else if (!node.isValueNode() || key.length() + node.asText().length() > MAX_LENGTH) {
                fields.refuse(
                        field + "." + key,
                        null,
                        "must be one string, number or boolean, of at most " + MAX_LENGTH + " characters");
            } else {
                settings.put(
                        key,
                        node.isNumber()
                                ? node.decimalValue().stripTrailingZeros().toPlainString()
                                : node.asText());
            }
        });
        return settings;
    }
}
