package io.kafkabench.worker.brokers;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.Node;

/** Tells from a series' labels which broker it is about. A series that fits no broker, or several, is about none. */
final class BrokerLabels {
    private final Map<String, Set<Integer>> byName = new HashMap<>();

    /** This looks the brokers' addresses up, and so may block. */
    BrokerLabels(List<Node> brokers) {
        for (Node broker : brokers) {
            List<String> names = new ArrayList<>(List.of(
                    "id " + broker.id(),
                    "host " + canonical(broker.host()),
                    "pod " + broker.host().split("\\.", -1)[0]));
            try {
                Arrays.stream(InetAddress.getAllByName(broker.host()))
                        .forEach(address -> names.add("host " + address.getHostAddress()));
            } catch (UnknownHostException e) {
                // Its other names may still match.
            }
            names.forEach(name ->
                    byName.computeIfAbsent(name, unused -> new HashSet<>()).add(broker.id()));
        }
    }

    Optional<Integer> broker(Map<String, String> labels) {
        String pod = labels.getOrDefault("kubernetes_pod_name", labels.getOrDefault("pod", ""));
        // cAdvisor also has series for each sidecar, and for each pod as a whole.
        if (labels.getOrDefault("__name__", "").startsWith("container_")
                && (labels.containsKey("id") || labels.containsKey("container"))
                && !isBrokerContainer(labels.getOrDefault("container", ""), pod)) {
            return Optional.empty();
        }
        return Stream.of(
                        "id " + labels.get("broker_id"),
                        "pod " + pod,
                        "host " + host(labels),
                        isStrimziBroker(labels, pod) ? "id " + pod.substring(pod.lastIndexOf('-') + 1) : "")
                .map(name -> byName.getOrDefault(name, Set.of()))
                .filter(ids -> ids.size() == 1)
                .findFirst()
                .map(ids -> ids.iterator().next());
    }

    /** Strimzi's Connect and MirrorMaker 2 pods have the same label, and numbered names too. */
    private static boolean isStrimziBroker(Map<String, String> labels, String pod) {
        return labels.containsKey("strimzi_io_cluster")
                && labels.getOrDefault("strimzi_io_kind", "Kafka").equals("Kafka")
                && labels.getOrDefault("strimzi_io_name", "-kafka").endsWith("-kafka")
                && !pod.matches(Pattern.quote(labels.get("strimzi_io_cluster")) + "-(connect|mirrormaker2)-\\d+");
    }

    private static boolean isBrokerContainer(String container, String pod) {
        return container.matches("kafka|(.*-)?broker") || container.equals(pod.replaceFirst("-\\d+$", ""));
    }

    static String host(Map<String, String> labels) {
        return canonical(labels.getOrDefault("instance", "").replaceFirst("^([^:]*|\\[.*]):\\d+$", "$1"));
    }

    /** Writes an IPv6 address in full, as Java does. Only a literal is parsed, so nothing is looked up. */
    static String canonical(String host) {
        try {
            return host.matches("\\[?[0-9a-fA-F]*:[0-9a-fA-F:.]+]?")
                    ? InetAddress.getByName(host.startsWith("[") ? host : "[" + host + "]")
                            .getHostAddress()
                    : host;
        } catch (UnknownHostException e) {
            return host;
        }
    }
}
