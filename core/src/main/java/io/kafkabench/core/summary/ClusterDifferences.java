package io.kafkabench.core.summary;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Environment;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists what differs between two Kafka clusters, as "num.io.threads: 8 -> 16". */
public final class ClusterDifferences {
    private static final int MAX_LENGTH = 60;

    private ClusterDifferences() {}

    public static Stream<String> between(Environment.ClusterShape before, Environment.ClusterShape after) {
        boolean brokersRead = before.brokerSettings() != null && after.brokerSettings() != null;
        Map<String, String> was = facts(before, brokersRead);
        Map<String, String> is = facts(after, brokersRead);
        return Stream.concat(was.keySet().stream(), is.keySet().stream())
                .distinct()
                .filter(key -> !Objects.equals(was.get(key), is.get(key)))
                .map(key -> key + ": " + shown(was.get(key)) + " -> " + shown(is.get(key)));
    }

    private static String shown(@Nullable String value) {
        return value == null ? "default" : value.length() > MAX_LENGTH ? value.substring(0, MAX_LENGTH) + "..." : value;
    }

    private static Map<String, String> facts(Environment.ClusterShape cluster, boolean withBrokerSettings) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("brokers", Integer.toString(cluster.brokers()));
        facts.put("metadata.version", requireNonNullElse(cluster.metadataVersion(), "unknown"));
        facts.put("racks", cluster.racks().isEmpty() ? "none" : String.join(", ", cluster.racks()));
        facts.put("topic replicas", Integer.toString(cluster.replicationFactor()));
        if (withBrokerSettings) {
            facts.putAll(new TreeMap<>(requireNonNull(cluster.brokerSettings())));
        }
        new TreeMap<>(cluster.topicSettings()).forEach((key, value) -> facts.put("topic " + key, value));
        return facts;
    }
}
