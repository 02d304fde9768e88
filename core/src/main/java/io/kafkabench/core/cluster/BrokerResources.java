package io.kafkabench.core.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.spec.SpecIdentity;
import io.kafkabench.core.spec.SpecPaths;
import io.kafkabench.protocol.kubernetes.Rollouts;
import io.kafkabench.protocol.plan.Finding;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Holds the Kubernetes resources of one Kafka cluster's brokers, as far as the operator may see them.
 *
 * @param forbidden the kinds of resource that it may not read
 */
public record BrokerResources(Rollouts rollouts, Set<String> forbidden) {
    /** A pod that is not ready after this long is broken, and is no longer taken to be starting. */
    private static final Duration STARTING = Duration.ofMinutes(10);

    private static final Duration CATCHING_UP = Duration.ofMinutes(15);
    private static final int MAX_SETS_DESCRIBED = 4;

    /** A {@link Rollouts.Api} throws this for a path that the operator may not read. */
    public static final class ForbiddenException extends RuntimeException {}

    static BrokerResources read(Rollouts.Api api, String namespace, Map<String, String> selector) {
        Set<String> forbidden = new TreeSet<>();
        return new BrokerResources(
                Rollouts.read(
                        path -> {
                            try {
                                return api.get(path);
                            } catch (ForbiddenException e) {
                                forbidden.add(path.replaceFirst(".*?/namespaces/[^/]+/(\\w+).*", "$1"));
                                return Optional.empty();
                            }
                        },
                        namespace,
                        selector),
                forbidden);
    }

    /** Returns a digest of what the brokers should be. Their status is left out, and so is a request to restart them. */
    public String revision() {
        Stream<JsonNode> sets = byName(rollouts.sets())
                .flatMap(set -> set.path("spec").has("template")
                        ? Stream.of(
                                set.at("/spec/replicas"),
                                withoutRestart(set.at("/spec/template")),
                                set.at("/spec/updateStrategy/rollingUpdate/partition"))
                        : set.at("/spec/pods")
                                .valueStream()
                                .flatMap(pod -> Stream.of("strimzi.io/revision", "strimzi.io/resource-revision")
                                        .map(pod.at("/metadata/annotations")::path)));
        return SpecIdentity.digest(Stream.of(
                                Stream.of(rollouts.kafka().at("/spec/kafka")),
                                byName(rollouts.nodePools()).map(pool -> pool.path("spec")),
                                sets)
                        .flatMap(parts -> parts)
                        .map(SpecPaths::flatten)
                        .toList()
                        .toString())
                .substring(0, 16);
    }

    private static JsonNode withoutRestart(JsonNode template) {
        JsonNode copy = template.deepCopy();
        copy.withObject("/metadata/annotations").remove("kubectl.kubernetes.io/restartedAt");
        return copy;
    }

    private static Stream<JsonNode> byName(List<JsonNode> objects) {
        return objects.stream().sorted(Comparator.comparing(Rollouts::name));
    }

    /** Returns what Kafka cannot say of its brokers. */
    public Map<String, String> pods() {
        Map<String, String> facts = new TreeMap<>();
        byName(rollouts.sets()).limit(MAX_SETS_DESCRIBED).forEach(set -> {
            JsonNode container = set.at(
                    set.path("spec").has("template")
                            ? "/spec/template/spec/containers/0"
                            : "/spec/pods/0/spec/containers/0");
            Map.of(
                            "image",
                            "/image",
                            "cpu request",
                            "/resources/requests/cpu",
                            "cpu limit",
                            "/resources/limits/cpu",
                            "memory request",
                            "/resources/requests/memory",
                            "memory limit",
                            "/resources/limits/memory")
                    .forEach((name, pointer) -> {
                        if (container.at(pointer).isValueNode()) {
                            facts.put(
                                    name + (rollouts.sets().size() > 1 ? " of " + Rollouts.name(set) : ""),
                                    container.at(pointer).asText().replaceFirst(".*/", ""));
                        }
                    });
        });
        return facts;
    }

    /** Describes what is unfinished. If {@code changed}, a pod that is not ready counts however old it is. */
    Optional<String> unsettled(Instant now, boolean changed) {
        return rollouts.changeUnderWay()
                .or(() -> rollouts.pods().stream()
                        .filter(pod -> !isReady(pod)
                                && (changed
                                        || isSince(pod.at("/metadata/creationTimestamp"), now.minus(STARTING))
                                        || isSince(pod.at("/metadata/deletionTimestamp"), now.minus(STARTING))))
                        .findFirst()
                        .map(pod -> "pod " + Rollouts.name(pod) + " is not ready yet"));
    }

    boolean mayBeCatchingUp(Instant now) {
        return rollouts.pods().stream()
                .anyMatch(pod -> isSince(pod.at("/metadata/creationTimestamp"), now.minus(CATCHING_UP)));
    }

    /** Returns the pods that have been replaced, restarted or told to stop since this time. */
    public Stream<String> restartedSince(Instant time) {
        return rollouts.pods().stream()
                .filter(pod -> Stream.of(
                                pod.at("/metadata/creationTimestamp"),
                                pod.at("/metadata/deletionTimestamp"),
                                pod.at("/status/containerStatuses/0/state/running/startedAt"),
                                pod.at("/status/containerStatuses/0/lastState/terminated/finishedAt"))
                        .anyMatch(each -> isSince(each, time)))
                .map(Rollouts::name);
    }

    /** Says why a change could go unnoticed. */
    Optional<Finding> blindSpot() {
        if (!forbidden.isEmpty()) {
            return Optional.of(new Finding(
                    Reason.ClusterNotVisible,
                    "The operator may not read " + String.join(", ", forbidden)
                            + " in the brokers' namespace, so it may miss a change to them",
                    "Upgrade its chart, and add that namespace to watchNamespaces if that is set"));
        }
        return !rollouts.sets().isEmpty()
                ? Optional.empty()
                : Optional.of(new Finding(
                        Reason.ClusterNotVisible,
                        "No StatefulSet or StrimziPodSet manages the brokers' pods, so the operator may miss a change to them",
                        rollouts.kafka().isMissingNode() ? "Check kafka.brokerPods" : ""));
    }

    private static boolean isReady(JsonNode pod) {
        return !pod.path("metadata").has("deletionTimestamp")
                && pod.at("/status/conditions")
                        .valueStream()
                        .anyMatch(each -> each.path("type").asText().equals("Ready")
                                && each.path("status").asText().equals("True"));
    }

    private static boolean isSince(JsonNode timestamp, Instant time) {
        return timestamp.isTextual() && Instant.parse(timestamp.asText()).isAfter(time);
    }
}
