package io.kafkabench.protocol.kubernetes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Decides from Kubernetes objects whether a change to the brokers is under way. No single field says so: Strimzi keeps a
 * Kafka Ready through most rolls, and every pod is ready for a moment between two brokers.
 *
 * @param kafka Strimzi's Kafka resource, or a missing node
 * @param sets the StatefulSets and StrimziPodSets that own the brokers' pods
 */
public record Rollouts(JsonNode kafka, List<JsonNode> nodePools, List<JsonNode> sets, List<JsonNode> pods) {
    private static final String CLUSTER = "strimzi.io/cluster";
    private static final String MANUAL_ROLL = "strimzi.io/manual-rolling-update";

    /** Reads a path of the API server. It is empty if there is no such object or kind. */
    public interface Api {
        Optional<JsonNode> get(String path);
    }

    /** Reads the pods that match a selector, and the objects that manage them or are about to. */
    public static Rollouts read(Api api, String namespace, Map<String, String> selector) {
        String in = "/namespaces/" + namespace + "/";
        List<JsonNode> pods = items(api.get("/api/v1" + in + "pods" + selecting(selector)));
        return Stream.concat(
                        Stream.ofNullable(selector.get(CLUSTER)),
                        pods.stream()
                                .map(pod ->
                                        pod.at("/metadata/labels").path(CLUSTER).textValue())
                                .filter(Objects::nonNull))
                .findFirst()
                .map(name -> new Rollouts(
                        strimzi(api, "kafka", in + "kafkas/" + name).orElse(MissingNode.getInstance()),
                        items(strimzi(api, "kafka", in + "kafkanodepools" + selecting(Map.of(CLUSTER, name)))),
                        items(strimzi(api, "core", in + "strimzipodsets" + selecting(strimziSelector(name)))),
                        pods))
                .orElseGet(() -> new Rollouts(
                        MissingNode.getInstance(),
                        List.of(),
                        items(api.get("/apis/apps/v1" + in + "statefulsets")).stream()
                                .filter(set -> manages(set, selector, pods))
                                .toList(),
                        pods));
    }

    private static boolean manages(JsonNode set, Map<String, String> selector, List<JsonNode> pods) {
        return pods.stream().anyMatch(pod -> isPodOf(set, pod))
                || selector.entrySet().stream()
                        .allMatch(label -> label.getValue()
                                .equals(set.at("/spec/template/metadata/labels")
                                        .path(label.getKey())
                                        .textValue()));
    }

    private static boolean isPodOf(JsonNode set, JsonNode pod) {
        return name(pod).matches(Pattern.quote(name(set)) + "-\\d{1,9}");
    }

    /** Returns the labels of a Strimzi cluster's brokers and controllers. */
    public static Map<String, String> strimziSelector(String cluster) {
        return Map.of(CLUSTER, cluster, "strimzi.io/name", cluster + "-kafka");
    }

    /** Strimzi serves only v1 from its release 1.0 on, and only v1beta2 in its older releases. */
    public static Optional<JsonNode> strimzi(Api api, String group, String path) {
        return api.get("/apis/" + group + ".strimzi.io/v1" + path)
                .or(() -> api.get("/apis/" + group + ".strimzi.io/v1beta2" + path));
    }

    private static String selecting(Map<String, String> labels) {
        return "?labelSelector="
                + URLEncoder.encode(
                        new TreeMap<>(labels)
                                .entrySet().stream()
                                        .map(label -> label.getKey() + "=" + label.getValue())
                                        .collect(joining(",")),
                        UTF_8);
    }

    private static List<JsonNode> items(Optional<JsonNode> list) {
        return list.stream().flatMap(each -> each.path("items").valueStream()).toList();
    }

    /** Describes a change that has not finished, or returns empty. A pod that is merely not ready is no change. */
    public Optional<String> changeUnderWay() {
        boolean paused = isPaused(kafka);
        return Stream.of(
                        paused || kafka.isMissingNode() ? Stream.<Optional<String>>empty() : Stream.of(ofKafka()),
                        nodePools.stream().filter(pool -> !paused).map(this::ofNodePool),
                        sets.stream().map(set -> set.path("spec").has("template") ? ofStatefulSet(set) : ofPodSet(set)),
                        Stream.concat(sets.stream(), pods.stream())
                                .filter(each ->
                                        !paused && annotation(each, MANUAL_ROLL).equals("true"))
                                .map(each -> Optional.of(name(each) + " is marked with " + MANUAL_ROLL)))
                .flatMap(signs -> signs)
                .flatMap(Optional::stream)
                .findFirst();
    }

    public static boolean isPaused(JsonNode kafka) {
        return condition(kafka, "type", "ReconciliationPaused").isPresent();
    }

    private Optional<String> ofKafka() {
        String what = "Kafka " + name(kafka);
        JsonNode status = kafka.path("status");
        String version = kafka.at("/spec/kafka/version")
                .asText(status.path("kafkaVersion").asText());
        // An upgrade restarts the pods in one pass, and raises the metadata version in the next.
        String metadata = kafka.at("/spec/kafka/metadataVersion").asText(version);
        if (!seen(kafka)) {
            return Optional.of(what + " has a change that Strimzi has not finished applying");
        } else if (!version.equals(status.path("kafkaVersion").asText(version))) {
            return Optional.of(what + " is moving to version " + version);
        } else if (status.has("kafkaMetadataVersion")
                && !metadata.isEmpty()
                && !release(metadata)
                        .equals(release(status.path("kafkaMetadataVersion").asText()))
                && condition(kafka, "reason", "MetadataUpdateFailed").isEmpty()) {
            return Optional.of(what + " has yet to raise its metadata version to " + release(metadata));
        } else if (!status.at("/autoRebalance/state").asText("Idle").equals("Idle")) {
            return Optional.of(what + " is moving partitions between brokers");
        }
        return condition(kafka, "reason", "ScaleDownPreventionCheck")
                .map(warning -> what + " has put off removing brokers that still hold partitions");
    }

    private static String release(String version) {
        return version.replaceFirst("^(\\d+\\.\\d+).*", "$1");
    }

    /** A pool's status is written before its pod set changes, so the two are compared as well. */
    private Optional<String> ofNodePool(JsonNode pool) {
        boolean resizing = !sets.isEmpty()
                && (sets.size() > nodePools.size()
                        || sets.stream()
                                .noneMatch(set -> name(set).equals(name(kafka) + "-" + name(pool))
                                        && set.at("/spec/pods").size()
                                                == pool.at("/spec/replicas").asInt()));
        return !seen(pool) || resizing
                ? Optional.of("KafkaNodePool " + name(pool) + " has a change that Strimzi has not finished applying")
                : Optional.empty();
    }

    private Optional<String> ofPodSet(JsonNode set) {
        boolean outdated = set.at("/spec/pods")
                .valueStream()
                .anyMatch(wanted -> pods.stream()
                        .anyMatch(pod -> name(pod).equals(name(wanted))
                                && Stream.of("strimzi.io/revision", "strimzi.io/resource-revision")
                                        .anyMatch(key -> !annotation(pod, key).equals(annotation(wanted, key)))));
        return !seen(set)
                        || outdated
                        || set.at("/status/currentPods").asInt()
                                < set.at("/status/pods").asInt()
                ? Optional.of("StrimziPodSet " + name(set) + " has pods that are yet to be updated")
                : Optional.empty();
    }

    /** With OnDelete the set's own current revision may never advance, so each pod's is compared. */
    private Optional<String> ofStatefulSet(JsonNode set) {
        int partition = set.at("/spec/updateStrategy/rollingUpdate/partition").asInt();
        long outdated = pods.stream()
                .filter(pod -> isPodOf(set, pod)
                        && Integer.parseInt(name(pod).substring(name(set).length() + 1)) >= partition)
                .filter(pod ->
                        !pod.at("/metadata/labels/controller-revision-hash").equals(set.at("/status/updateRevision")))
                .count();
        String what = "StatefulSet " + name(set);
        if (!seen(set)) {
            return Optional.of(what + " has a change that Kubernetes has not begun to apply");
        } else if (outdated > 0) {
            return Optional.of(what + " has " + outdated + (outdated == 1 ? " pod" : " pods") + " yet to be updated"
                    + (set.at("/spec/updateStrategy/type").asText().equals("OnDelete")
                            ? ", which with OnDelete someone must delete"
                            : ""));
        }
        if (partition == 0
                && !set.at("/spec/updateStrategy/type").asText().equals("OnDelete")
                && !set.at("/status/currentRevision").equals(set.at("/status/updateRevision"))) {
            return Optional.of(what + " has an updated pod that is not ready yet");
        }
        return set.at("/status/replicas").asInt() != set.at("/spec/replicas").asInt(1)
                ? Optional.of(what + " has " + set.at("/status/replicas").asInt() + " of its "
                        + set.at("/spec/replicas").asInt(1) + " pods")
                : Optional.empty();
    }

    private static boolean seen(JsonNode object) {
        return object.at("/status/observedGeneration").asLong()
                >= object.at("/metadata/generation").asLong();
    }

    private static Optional<JsonNode> condition(JsonNode object, String field, String value) {
        return object.at("/status/conditions")
                .valueStream()
                .filter(each -> each.path(field).asText().equals(value)
                        && each.path("status").asText().equals("True"))
                .findFirst();
    }

    private static String annotation(JsonNode object, String key) {
        return object.at("/metadata/annotations").path(key).asText();
    }

    public static String name(JsonNode object) {
        return object.at("/metadata/name").asText();
    }
}
