package io.kafkabench.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kafkabench.api.results.CrossZone;
import io.kafkabench.api.status.BenchmarkStatus;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Compares the traffic between zones with what the nodes' own network interfaces counted. */
@Isolated
@Tag("full")
@NeedsTestbed
class CrossZoneIT {
    private static final List<String> NODES = List.of("node-1", "node-2", "node-3");

    @BeforeAll
    static void installTheDemoAndAPodInEachNodesNetwork() {
        TestCluster.get();
        TestCluster.install(" --set demoKafka.enabled=true");
        NODES.forEach(node -> Shell.run(
                "kubectl -n default run " + node + " --image=localhost/busybox:testbed",
                "--overrides={\"spec\": {\"hostNetwork\": true, \"nodeName\": \"" + node + "\"}}",
                "--",
                "sleep",
                "900"));
        Shell.run("kubectl -n default wait --for=condition=Ready --timeout=2m pod " + String.join(" ", NODES));
    }

    @AfterAll
    static void removeThem() {
        Shell.run("kubectl -n default delete --now pod " + String.join(" ", NODES));
        TestCluster.install("");
    }

    private static double bytesReceived() {
        return NODES.stream()
                .mapToDouble(node -> Double.parseDouble(
                        Shell.run("kubectl -n default exec " + node + " -- cat /sys/class/net/eth0/statistics/rx_bytes")
                                .strip()))
                .sum();
    }

    @Test
    void theBytesAgreeWithTheNodesOwnCounts() {
        double before = bytesReceived();
        BenchmarkStatus status = new TestNamespace("cross-zone")
                .apply(
                        "kafka: {bootstrapServers: 'kafkabench-demo.kafkabench:9092'}, topic: {partitions: 6, replicationFactor: 3}, workers: {count: 2},"
                                + " records: {size: 20000}, producers: {rate: 100}, duration: 45s, thresholds: ['produce.rateRatio >= 0']")
                .finished();
        double counted = bytesReceived() - before;

        CrossZone traffic = status.results().crossZone();
        assertThat(traffic).as(status.message()).isNotNull();
        assertThat(45
                        * (traffic.produceBytesPerSecond()
                                + traffic.replicationBytesPerSecond()
                                + traffic.consumeBytesPerSecond()))
                .as(traffic.toString())
                .isCloseTo(counted, withinPercentage(10));
    }
}
