package io.kafkabench.worker.topics;

import io.kafkabench.protocol.client.ShareSettings;
import io.kafkabench.protocol.text.CredentialDetector;
import io.kafkabench.worker.runtime.Waiter;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.FeatureMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;
import org.jspecify.annotations.Nullable;

/** Reads what describes a cluster, as far as the Kafka user may see it. No value is a secret, since Kafka hides those and this leaves out all that concern security. */
public record ClusterFacts(
        @Nullable String metadataVersion, @Nullable Map<String, String> brokerSettings) {
    /** These are kept even at their defaults, which can differ between releases. */
    private static final Pattern AFFECTS_SPEED = Pattern.compile(
            "num\\.(io\\.threads|network\\.threads|replica\\.fetchers)|queued\\.max\\..*|socket\\.(send|receive)\\.buffer\\.bytes|replica\\.(fetch|socket)\\..*|log\\.flush\\.interval\\..*|log\\.segment\\.bytes|compression\\.type|message\\.max\\.bytes|min\\.insync\\.replicas|default\\.replication\\.factor|replica\\.selector\\.class|background\\.threads|"
                    + Pattern.quote(ShareSettings.RECORD_LOCKS));

    /** These name a broker or its surroundings, and so differ between any two, or they concern security. */
    private static final Pattern LEFT_OUT = Pattern.compile(
            ".*(listener|ssl\\.|sasl\\.|token|super\\.users|principal|config\\.providers|zookeeper|quorum\\.(voters|bootstrap)).*|.*\\.dirs?|(broker|node)\\.id|broker\\.rack");

    /** Holds the first level of {@code metadata.version} in each release. */
    private static final NavigableMap<Integer, String> RELEASES = new TreeMap<>(Map.ofEntries(
            Map.entry(4, "3.3"),
            Map.entry(8, "3.4"),
            Map.entry(9, "3.5"),
            Map.entry(12, "3.6"),
            Map.entry(15, "3.7"),
            Map.entry(20, "3.8"),
            Map.entry(21, "3.9"),
            Map.entry(22, "4.0"),
            Map.entry(26, "4.1"),
            Map.entry(28, "4.2"),
            Map.entry(30, "4.3"),
            Map.entry(31, "4.4")));

    private static final int LATEST_KNOWN_LEVEL = 33;

    public static ClusterFacts read(Admin admin, List<Node> brokers, Waiter waiter) {
        long deadline = Waiter.in(TopicSetup.OPTIONAL_REQUEST_TIMEOUT);
        KafkaFuture<FeatureMetadata> features = admin.describeFeatures().featureMetadata();
        KafkaFuture<Map<ConfigResource, Config>> settings = admin.describeConfigs(List.of(new ConfigResource(
                        ConfigResource.Type.BROKER,
                        Collections.min(brokers, Comparator.comparingInt(Node::id))
                                .idString())))
                .all();
        return new ClusterFacts(
                ifAnswered(features, waiter, deadline)
                        .map(found -> found.finalizedFeatures().get("metadata.version"))
                        .map(range -> versionName(range.maxVersionLevel()))
                        .orElse(null),
                ifAnswered(settings, waiter, deadline)
                        .map(found -> found.values().stream()
                                .flatMap(config -> config.entries().stream())
                                .filter(ClusterFacts::isKept)
                                .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value)))
                        .orElse(null));
    }

    /** Reads the facts again, and describes how they have changed. */
    public Optional<String> change(Admin admin, List<Node> brokers) {
        Map<String, String> before = brokerSettings;
        ClusterFacts now = before == null ? this : read(admin, brokers, Waiter.UNSTOPPABLE);
        Map<String, String> after = now.brokerSettings;
        if (metadataVersion != null && now.metadataVersion != null && !metadataVersion.equals(now.metadataVersion)) {
            return Optional.of("The cluster's metadata version was changed");
        }
        return before == null || after == null
                ? Optional.empty()
                : Stream.concat(before.keySet().stream(), after.keySet().stream())
                        .filter(key -> !Objects.equals(before.get(key), after.get(key)))
                        .findFirst()
                        .map(key -> "The broker setting " + key + " was changed");
    }

    private static boolean isKept(ConfigEntry entry) {
        return entry.value() != null
                && !entry.isSensitive()
                && !LEFT_OUT.matcher(entry.name()).matches()
                && !CredentialDetector.mayReveal(entry.name(), entry.value())
                && (!entry.isDefault() || AFFECTS_SPEED.matcher(entry.name()).matches());
    }

    private static <T> Optional<T> ifAnswered(KafkaFuture<T> request, Waiter waiter, long deadline) {
        try {
            return Optional.of(waiter.get(request, deadline));
        } catch (KafkaException e) {
            return Optional.empty();
        }
    }

    public static String versionName(int level) {
        Map.Entry<Integer, String> release = RELEASES.floorEntry(level);
        return release == null || level > LATEST_KNOWN_LEVEL
                ? "level " + level
                : release.getValue() + "-IV" + (level - release.getKey());
    }
}
