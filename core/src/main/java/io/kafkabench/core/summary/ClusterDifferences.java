package io.kafkabench.core.summary;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Environment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists what differs between two Kafka clusters, as "num.io.threads: 8 -> 16". */
public final class ClusterDifferences {
    private static final int MAX_LENGTH = 60;

    private ClusterDifferences() {}

    public static Stream<String> between(Environment.ClusterShape before, Environment.ClusterShape after) {
        return Stream.concat(ofFacts(before, after), between(topics(before), topics(after)));
    }

    /** Leaves out the run's topics, and names a change to the brokers' resources that nothing else explains. */
    public static Stream<String> ofBrokers(Environment.ClusterShape before, Environment.ClusterShape after) {
        List<String> known = ofFacts(before, after).toList();
        return known.isEmpty() && before.revision() != null && after.revision() != null
                ? between(Map.of("revision", before.revision()), Map.of("revision", after.revision()))
                : known.stream();
    }

    private static Stream<String> ofFacts(Environment.ClusterShape before, Environment.ClusterShape after) {
        return Stream.of(
                        between(size(before), size(after)),
                        between(before.brokerSettings(), after.brokerSettings()),
                        between(before.pods(), after.pods()))
                .flatMap(each -> each);
    }

    /** What could not be read on one side is no difference. */
    private static Stream<String> between(@Nullable Map<String, String> was, @Nullable Map<String, String> is) {
        return was == null || is == null
                ? Stream.empty()
                : Stream.concat(was.keySet().stream(), is.keySet().stream())
                        .distinct()
                        .sorted()
                        .filter(key -> !Objects.equals(was.get(key), is.get(key)))
                        .map(key -> key + ": " + shown(was.get(key)) + " -> " + shown(is.get(key)));
    }

    private static String shown(@Nullable String value) {
        return value == null ? "default" : value.length() > MAX_LENGTH ? value.substring(0, MAX_LENGTH) + "..." : value;
    }

    private static Map<String, String> size(Environment.ClusterShape cluster) {
        return Map.of(
                "brokers",
                Integer.toString(cluster.brokers()),
                "metadata.version",
                requireNonNullElse(cluster.metadataVersion(), "unknown"),
                "racks",
                cluster.racks().isEmpty() ? "none" : String.join(", ", cluster.racks()));
    }

    private static Map<String, String> topics(Environment.ClusterShape cluster) {
        Map<String, String> facts =
                new HashMap<>(Map.of("topic replicas", Integer.toString(cluster.replicationFactor())));
        cluster.topicSettings().forEach((key, value) -> facts.put("topic " + key, value));
        return facts;
    }
}
