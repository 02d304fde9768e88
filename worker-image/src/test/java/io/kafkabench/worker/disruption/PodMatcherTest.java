package io.kafkabench.worker.disruption;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fabric8.kubernetes.api.model.ContainerBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.Node;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PodMatcherTest {
    private static final Map<String, List<String>> DNS = Map.of(
            "a",
            List.of("192.0.2.1"),
            "b",
            List.of("192.0.2.2"),
            "both",
            List.of("192.0.2.1", "192.0.2.2"),
            "balancer",
            List.of("192.0.2.9"),
            "unknown",
            List.of());

    private static Pod pod(String name, String address) {
        return new PodBuilder()
                .withNewMetadata()
                .withName(name)
                .addNewOwnerReference()
                .withKind("StrimziPodSet")
                .endOwnerReference()
                .endMetadata()
                .withNewSpec()
                .endSpec()
                .withNewStatus()
                .withPhase("Running")
                .addNewPodIP(address)
                .endStatus()
                .build();
    }

    private static Map<Integer, Pod> match(List<Pod> pods, String... hosts) {
        return new PodMatcher(
                        pods,
                        host -> DNS.getOrDefault(host, List.of(host)).stream()
                                .map(address -> new InetSocketAddress(address, 0).getAddress())
                                .collect(Collectors.toSet()))
                .match(IntStream.range(0, hosts.length)
                        .mapToObj(id -> new Node(id, hosts[id], 9092))
                        .toList());
    }

    private final Pod first = pod("kafka-0", "192.0.2.1");
    private final Pod second = pod("kafka-1", "192.0.2.2");

    @Test
    void theAddressDecidesAndNotTheNumberInTheName() {
        assertThat(match(List.of(first, second), "b", "192.0.2.1")).isEqualTo(Map.of(0, second, 1, first));
    }

    @ParameterizedTest
    @ValueSource(strings = {"balancer", "both", "unknown"})
    void anAddressThatIsNotOnePodsIsNoMatch(String host) {
        assertThatThrownBy(() -> match(List.of(first, second), host))
                .hasMessageContaining("the address of none of the 2 pods");
    }

    @Test
    void aPodThatServesSeveralBrokersIsAProxy() {
        assertThatThrownBy(() -> match(List.of(first, second), "a", "a")).hasMessageContaining("may be a proxy");
    }

    @Test
    void aPodOnItsNodesNetworkMustDeclareThePort() {
        first.getSpec().setHostNetwork(true);
        assertThatThrownBy(() -> match(List.of(first), "a")).hasMessageContaining("none");

        first.getSpec()
                .getContainers()
                .add(new ContainerBuilder()
                        .addNewPort()
                        .withContainerPort(9092)
                        .endPort()
                        .build());
        assertThat(match(List.of(first), "a")).containsValue(first);
    }

    @Test
    void aPodThatNothingWouldReplaceIsLeftAlone() {
        first.getMetadata().getOwnerReferences().clear();

        assertThatThrownBy(() -> match(List.of(first), "a")).hasMessageContaining("nothing would replace it");
    }
}
