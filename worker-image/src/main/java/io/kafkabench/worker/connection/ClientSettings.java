package io.kafkabench.worker.connection;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.spec.SecretKeyRef;
import io.kafkabench.api.spec.Syntax;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.client.ReservedConfigs;
import io.kafkabench.protocol.client.ShareSettings;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.Reading;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.worker.runtime.WorkerException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.RoundRobinAssignor;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;

/**
 * Builds the Kafka clients' settings. Each source overrides those before it: the client file, {@code kafka.tls} and
 * {@code kafka.sasl}, {@code kafka.config}, and the producers' or consumers' own {@code config}.
 */
public final class ClientSettings {

    /** With less work on each record than this, a member is through a whole batch long before its locks expire. */
    private static final Duration SLOW_PROCESSING = Duration.ofMillis(50);

    private static final String SHARE_FETCH_WAIT_MS = "25";

    private static final String ALLOWED_TOKEN_URLS = "org.apache.kafka.sasl.oauthbearer.allowed.urls";
    static final String TOKEN_URL = "sasl.oauthbearer.token.endpoint.url";

    private final Connection connection;
    private final Mounts mounts;
    private final Supplier<String> zone;
    private final Map<String, String> shared;
    final Map<String, String> fromFile;
    final Map<String, String> fromSpec;
    final List<Finding> fileWarnings = new ArrayList<>();

    /** Throws {@link WorkerException} if a Secret is missing or unusable, or if there are no bootstrap servers. */
    public ClientSettings(Connection connection, Mounts mounts) {
        this(connection, mounts, () -> "");
    }

    /** {@code zone} is called only if a setting refers to the worker's zone. */
    public ClientSettings(Connection connection, Mounts mounts, Supplier<String> zone) {
        this.connection = connection;
        this.mounts = mounts;
        this.zone = zone;
        SecretKeyRef file = connection.configFile();
        fromFile = file == null ? Map.of() : withZone(ClientFile.read(file, mounts, fileWarnings));
        fromSpec = withZone(connection.config());
        shared = new TreeMap<>(fromFile);
        shared.keySet().removeIf(ReservedConfigs::isPartitionerSetting);
        SecurityConfig.apply(connection, mounts, shared);
        if (file != null) {
            ClientFile.locateStores(shared, file, mounts);
        }
        shared.putAll(fromSpec);
        if (connection.bootstrapServers() != null) {
            shared.put("bootstrap.servers", connection.bootstrapServers());
        }
        ClientFile.refuseOtherLibraries(fromFile.keySet(), shared);
        if (shared.getOrDefault("bootstrap.servers", "").isBlank()) {
            throw new WorkerException(
                    Reason.InvalidClientConfig,
                    "The client file has no bootstrap.servers. Add it, or set kafka.bootstrapServers");
        }
        // Kafka accepts these two security restrictions only as system properties.
        System.setProperty("org.apache.kafka.automatic.config.providers", "none");
        String tokenUrl = shared.getOrDefault(TOKEN_URL, "");
        System.setProperty(ALLOWED_TOKEN_URLS, tokenUrl.matches(Syntax.HTTP_URL) ? tokenUrl : "");
    }

    /** Returns the settings for a second cluster. Kafka allows token URLs for the whole process, so both stay allowed. */
    public ClientSettings alongWith(Connection connection, Mounts mounts) {
        String allowed = System.getProperty(ALLOWED_TOKEN_URLS, "");
        ClientSettings other = new ClientSettings(connection, mounts, zone);
        System.setProperty(
                ALLOWED_TOKEN_URLS,
                Stream.of(allowed, System.getProperty(ALLOWED_TOKEN_URLS, ""))
                        .filter(url -> !url.isEmpty())
                        .collect(joining(",")));
        return other;
    }

    /** Returns empty if neither the spec nor the client file names a schema registry. */
    public Optional<SchemaRegistry> registry() {
        return RegistrySettings.of(connection, mounts);
    }

    public Map<String, Object> admin() {
        Map<String, Object> settings = new HashMap<>(shared);
        // Each step's start waits for retries, since a new topic has no leaders at first. Further ones wait ever
        // longer.
        settings.putIfAbsent("retry.backoff.ms", "20");
        settings.putIfAbsent("client.id", "kafkabench-admin");
        settings.put("enable.metrics.push", "false");
        return settings;
    }

    public Map<String, Object> producer(Workload workload, int index) {
        Map<String, Object> settings = producer(workload.producers().config());
        settings.putIfAbsent("client.id", clientIdStem(workload) + "producer-" + index);
        if (workload.kafkaPartitions()) {
            partitionerSettings().forEach(key -> settings.putIfAbsent(key, fromFile.get(key)));
        }
        Duration transaction = workload.producers().transaction();
        if (transaction != null) {
            settings.put("transactional.id", workload.producers().transactionalIdStem() + index);
            settings.putIfAbsent(
                    "transaction.timeout.ms",
                    Long.toString(transaction.plusMinutes(1).toMillis()));
        }
        return settings;
    }

    /** Returns the settings of a consumer that joins no group and only inspects the log. */
    public Map<String, Object> inspector() {
        Map<String, Object> settings = new HashMap<>(shared);
        settings.putIfAbsent("client.id", "kafkabench-admin");
        settings.keySet().removeIf(key -> key.startsWith("group.") || key.startsWith("share."));
        settings.putAll(Map.of(
                "enable.auto.commit",
                "false",
                "enable.metrics.push",
                "false",
                "max.poll.records",
                "1",
                "fetch.max.bytes",
                "1",
                "fetch.min.bytes",
                "1",
                "fetch.max.wait.ms",
                "100"));
        return reading(settings);
    }

    List<String> partitionerSettings() {
        return fromFile.keySet().stream()
                .filter(ReservedConfigs::isPartitionerSetting)
                .toList();
    }

    /** Returns the settings of a consumer that joins no group and reads committed records, a few megabytes at a time. */
    public Map<String, Object> sampler() {
        Map<String, Object> settings = inspector();
        settings.putAll(
                Map.of("isolation.level", "read_committed", "max.poll.records", "100", "fetch.max.bytes", "4194304"));
        return settings;
    }

    /** Returns one consumer's settings. {@code recordBytes} is the size of the largest record to expect. */
    public Map<String, Object> consumer(
            Workload workload, ConsumerPlan.Member member, int recordBytes, int partitions) {
        Map<String, Object> settings = consumer(workload.consumers().config());
        if (!usesConsumerProtocol(settings) && workload.topics().eachName().size() > 1) {
            // The default assignor would give partition 0 of every topic to the same consumer.
            settings.putIfAbsent("partition.assignment.strategy", RoundRobinAssignor.class.getName());
        }
        settings.putIfAbsent("client.id", clientIdStem(workload) + "consumer-" + member.group() + "-" + member.index());
        settings.putIfAbsent("max.poll.records", Long.toString(ClientConfig.defaultPollRecords(workload, recordBytes)));
        settings.put("group.id", workload.consumers().groupName(member.group()));
        settings.computeIfPresent(ReservedConfigs.STATIC_MEMBER, (key, prefix) -> prefix + "-" + member.index());
        if (workload.producers().transaction() != null) {
            settings.put("isolation.level", "read_committed");
        }
        if (workload.isPipeline()) {
            settings.keySet().removeIf(key -> key.startsWith("group."));
            settings.put("enable.auto.commit", "false");
            settings.putIfAbsent("isolation.level", "read_committed");
        }
        if (workload.reading() instanceof Reading.ShareGroup share && share.releasePercent() > 0) {
            settings.put(ShareSettings.ACKNOWLEDGEMENT_MODE, "explicit");
        }
        Duration processing = workload.longestProcessingTime();
        if (workload.isShare()
                && !processing.isZero()
                && (workload.consumers().perGroup() > partitions || processing.compareTo(SLOW_PROCESSING) >= 0)
                && settings.putIfAbsent(ShareSettings.ACQUIRE_MODE, "record_limit") == null
                && partitions > 1) {
            // By default a member takes whole batches, and leaves none to the others. With a limit it fetches from one
            // broker at a time, so it must not wait long at an empty one.
            settings.putIfAbsent("fetch.max.wait.ms", SHARE_FETCH_WAIT_MS);
        }
        return reading(settings);
    }

    private static String clientIdStem(Workload workload) {
        return "kafkabench-" + (workload.isNamed() ? workload.name() + "-" : "");
    }

    private Map<String, Object> producer(Map<String, String> own) {
        Map<String, Object> settings = new HashMap<>(shared);
        settings.putAll(withZone(own));
        settings.put("key.serializer", ByteArraySerializer.class);
        settings.put("value.serializer", ByteArraySerializer.class);
        return settings;
    }

    private Map<String, Object> consumer(Map<String, String> own) {
        Map<String, Object> settings = new HashMap<>(shared);
        if (usesConsumerProtocol(own.containsKey("group.protocol") ? own : shared)) {
            // The new group protocol leaves these to the broker, but providers' files set them for the classic one.
            settings.keySet()
                    .removeAll(Set.of("session.timeout.ms", "heartbeat.interval.ms", "partition.assignment.strategy"));
        }
        settings.putAll(withZone(own));
        return settings;
    }

    private Map<String, String> withZone(Map<String, String> settings) {
        Map<String, String> filled = new TreeMap<>(settings);
        filled.replaceAll(
                (key, value) -> value.contains(Connection.ZONE) ? value.replace(Connection.ZONE, zone.get()) : value);
        return filled;
    }

    private static boolean usesConsumerProtocol(Map<String, ?> settings) {
        return "consumer".equalsIgnoreCase(String.valueOf(settings.get("group.protocol")));
    }

    private static Map<String, Object> reading(Map<String, Object> settings) {
        // The reader resets its position itself, so that it can count the records that were removed or truncated.
        settings.put("auto.offset.reset", "none");
        settings.put("allow.auto.create.topics", "false");
        settings.put("key.deserializer", ByteBufferDeserializer.class);
        settings.put("value.deserializer", ByteBufferDeserializer.class);
        return settings;
    }

    /** Throws {@code ConfigException} if Kafka refuses any of these settings. */
    public void validate(RunPlan.ClientConfigs configs) {
        configs.producers().forEach(own -> new ProducerConfig(producer(own)));
        configs.consumers().forEach(own -> parseConsumer(reading(consumer(own))));
    }

    public EffectiveSettings effective() {
        return new EffectiveSettings(this);
    }

    /** Kafka's public class for a consumer's settings refuses those of a share consumer. */
    static ConsumerConfig parseConsumer(Map<String, Object> settings) {
        Map<String, Object> rest = new HashMap<>(settings);
        rest.keySet().removeIf(key -> key.startsWith("share."));
        return new ConsumerConfig(rest);
    }
}
