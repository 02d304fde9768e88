package io.kafkabench.core.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.spec.SpecPaths;
import io.kafkabench.core.spec.Variant;
import io.kafkabench.protocol.kubernetes.Rollouts;
import io.kafkabench.protocol.plan.Finding;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Holds the resources of each variant's brokers, for those variants whose spec says which they are. */
public record WatchedClusters(Map<Variant, BrokerResources> clusters) {
    public static final WatchedClusters NONE = new WatchedClusters(Map.of());

    /** Strimzi changes a pod set some seconds after it has marked the node pool as seen. */
    private static final Duration STRIMZI_CALM = Duration.ofSeconds(20);

    private static final Duration CALM = Duration.ofSeconds(5);

    /** The spec must be valid. */
    public static WatchedClusters read(Rollouts.Api api, JsonNode spec, String namespace) {
        Map<JsonNode, BrokerResources> known = new HashMap<>();
        Map<Variant, BrokerResources> clusters = new LinkedHashMap<>();
        for (Variant variant : Variant.of(spec)) {
            JsonNode kafka = variant.withSections(spec).path("kafka");
            if (kafka.hasNonNull("brokerPods") || kafka.hasNonNull("strimzi")) {
                clusters.put(
                        variant,
                        known.computeIfAbsent(
                                kafka,
                                same -> BrokerResources.read(
                                        api,
                                        kafka.at("/brokerPods/namespace").asText(namespace),
                                        kafka.hasNonNull("brokerPods")
                                                ? SpecPaths.flatten(kafka.at("/brokerPods/selector"))
                                                : Rollouts.strimziSelector(kafka.at("/strimzi/cluster")
                                                        .asText()))));
            }
        }
        return new WatchedClusters(clusters);
    }

    public boolean isEmpty() {
        return clusters.isEmpty();
    }

    public Optional<BrokerResources> of(int variant) {
        return clusters.entrySet().stream()
                .filter(each -> each.getKey().index() == variant)
                .findFirst()
                .map(Map.Entry::getValue);
    }

    public String revision() {
        return clusters.values().stream()
                .map(BrokerResources::revision)
                .distinct()
                .reduce((one, other) -> SpecIdentity.digest(one + other).substring(0, 16))
                .orElse("");
    }

    /** Describes the first thing that is unfinished. {@code changed} is true if the brokers are known to have been changed. */
    public Optional<String> unsettled(Instant now, boolean changed) {
        return clusters.values().stream()
                .flatMap(each -> each.unsettled(now, changed).stream())
                .findFirst();
    }

    /** Returns how long nothing must be under way for a change to be over. */
    public Duration calm() {
        return clusters.values().stream()
                        .allMatch(each -> each.rollouts().kafka().isMissingNode())
                ? CALM
                : STRIMZI_CALM;
    }

    public boolean mayBeCatchingUp(Instant now) {
        return clusters.values().stream().anyMatch(each -> each.mayBeCatchingUp(now));
    }

    public Optional<Finding> blindSpot() {
        return clusters.entrySet().stream()
                .flatMap(each -> each
                        .getValue()
                        .blindSpot()
                        .map(found -> each.getKey().name().isEmpty()
                                ? found
                                : found.after("Variant " + each.getKey().name() + ": "))
                        .stream())
                .findFirst();
    }
}
