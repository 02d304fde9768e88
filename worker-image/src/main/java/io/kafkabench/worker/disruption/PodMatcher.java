package io.kafkabench.worker.disruption;

import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.readiness.Readiness;
import java.net.InetAddress;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.common.Node;

/**
 * Decides which pod is which broker. The cluster under test advertises each broker's address, so a pod is that broker
 * if the address leads to it and to nothing else.
 *
 * @param pods the pods that match {@code kafka.brokerPods}
 * @param resolver gives the IP addresses of a host name, or none if it is unknown
 */
record PodMatcher(List<Pod> pods, Function<String, Set<InetAddress>> resolver) {

    /** Returns each broker's pod by its ID. Throws {@link RefusedException} unless every match is certain. */
    Map<Integer, Pod> match(Collection<Node> brokers) {
        Map<Integer, Pod> matches = new TreeMap<>();
        for (Node broker : brokers) {
            Pod pod = match(broker);
            if (matches.containsValue(pod)) {
                throw RefusedException.temporary(
                        "several brokers advertise the address of pod " + name(pod) + ", which may be a proxy");
            }
            matches.put(broker.id(), pod);
        }
        return matches;
    }

    Pod match(Node broker) {
        Set<InetAddress> addresses = resolver.apply(broker.host());
        List<Pod> found = pods.stream()
                .filter(pod ->
                        !addresses.isEmpty() && addresses(pod).containsAll(addresses) && listens(pod, broker.port()))
                .toList();
        if (found.size() != 1) {
            throw RefusedException.temporary("broker " + broker.id() + " advertises " + broker.host() + ":"
                    + broker.port() + ", which is the address of " + (found.isEmpty() ? "none" : "several") + " of the "
                    + pods.size() + " pods that match");
        }
        Pod pod = found.get(0);
        if (pod.getMetadata().getOwnerReferences().isEmpty()) {
            throw RefusedException.permanent("pod " + name(pod) + " has no owner, so nothing would replace it");
        }
        return pod;
    }

    static boolean isReady(Pod pod) {
        return pod.getMetadata().getDeletionTimestamp() == null && Readiness.isPodReady(pod);
    }

    static String name(Pod pod) {
        return pod.getMetadata().getName();
    }

    /** A pod that has ended may still show an address that now belongs to another. */
    private Set<InetAddress> addresses(Pod pod) {
        return pod.getStatus() == null || !"Running".equals(pod.getStatus().getPhase())
                ? Set.of()
                : pod.getStatus().getPodIPs().stream()
                        .flatMap(ip -> resolver.apply(ip.getIp()).stream())
                        .collect(Collectors.toSet());
    }

    /** A pod on its node's network shares its address with everything on that node, so it must also declare the port. */
    private static boolean listens(Pod pod, int port) {
        return !Boolean.TRUE.equals(pod.getSpec().getHostNetwork())
                || pod.getSpec().getContainers().stream()
                        .flatMap(container -> container.getPorts().stream())
                        .anyMatch(declared -> Objects.equals(declared.getContainerPort(), port));
    }
}
