package io.kafkabench.core.check;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.fabric8.kubernetes.api.model.AnyType;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.spec.ConsumersSpec;
import io.kafkabench.api.spec.Partitioning;
import io.kafkabench.api.spec.ProducersSpec;
import io.kafkabench.api.spec.Syntax;
import io.kafkabench.core.spec.FieldParser;
import io.kafkabench.protocol.client.ReservedConfigs;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.text.CredentialDetector;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Refuses the Kafka settings that a spec may not contain. They stay plain text here, because building a Kafka config from them could run a tenant's code. */
public final class KafkaSettings {
    private static final int MAX_LENGTH = 4096;

    private KafkaSettings() {}

    public static Map<String, String> producer(ProducersSpec producers, FieldParser fields) {
        return client(
                "producers.config",
                producers.config(),
                key -> producers.partitioning() == Partitioning.Kafka && ReservedConfigs.isPartitionerSetting(key),
                fields);
    }

    public static Map<String, String> consumer(ConsumersSpec consumers, FieldParser fields) {
        return client("consumers.config", consumers.config(), ReservedConfigs.STATIC_MEMBER::equals, fields);
    }

    public static Map<String, String> client(String field, @Nullable Map<String, AnyType> config, FieldParser fields) {
        return client(field, config, key -> false, fields);
    }

    private static Map<String, String> client(
            String field, @Nullable Map<String, AnyType> config, Predicate<String> allowed, FieldParser fields) {
        Map<String, String> settings = text(field, config, fields);
        settings.forEach((key, value) -> {
            ReservedConfigs.whyReserved(key)
                    .filter(why -> !allowed.test(key))
                    .ifPresent(why -> fields.refuse(field + "." + key, value, "cannot be set: " + why));
            if (key.equals("bootstrap.servers")) {
                fields.refuse(field + "." + key, value, "cannot be set here: use kafka.bootstrapServers");
            }
        });
        return settings;
    }

    public static Map<String, String> text(String field, @Nullable Map<String, AnyType> config, FieldParser fields) {
        Map<String, String> settings = Connection.settings(config);
        requireNonNullElse(config, Map.<String, AnyType>of()).forEach((key, value) -> {
            JsonNode node = Documents.JSON.valueToTree(value);
            if (CredentialDetector.isSetting(key, node.asText())) {
                fields.refuse(
                        field + "." + key,
                        null,
                        "is a credential, which anyone who can read this resource would see: put it in a Secret, and use kafka.sasl, kafka.tls or kafka.configSecret");
                settings.remove(key);
            } else if (!node.isValueNode() || key.length() + node.asText().length() > MAX_LENGTH) {
                fields.refuse(
                        field + "." + key,
                        null,
                        "must be one string, number or boolean, of at most " + MAX_LENGTH + " characters");
            }
        });
        return settings;
    }

    public static void checkTopicNames(String field, List<String> names, FieldParser fields) {
        for (int i = 0; i < names.size(); i++) {
            String name = names.get(i);
            if (!name.matches(Syntax.KAFKA_NAME) || name.length() > 249 || names.indexOf(name) != i) {
                fields.refuse(
                        field + "[" + i + "]",
                        name,
                        "must be a topic's name, given once: up to 249 letters, digits, dots, dashes and underscores");
            }
        }
    }
}
