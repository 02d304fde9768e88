package io.kafkabench.protocol.client;

import java.util.Optional;

/**
 * Lists the client settings that kafkabench makes itself. */
public final class ReservedConfigs {

    public static final String STATIC_MEMBER = "group.instance.id";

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
                    case "group.id" -> "each run names its own groups; use kafka.namePrefix";
                    case STATIC_MEMBER ->
                        "it works only in consumers.config, where each consumer's number is added to it";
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
}
