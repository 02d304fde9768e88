package io.kafkabench.worker.step;

import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.TopicLayout;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.common.Node;

/** Works out which of one worker's bytes crossed zones, from its own zone and each broker's rack. */
record ZoneTraffic(String zone, Map<Integer, String> racks, Map<Integer, Double> zoneCrossings) {
    /**
     * Returns empty unless the names are known to match, and every worker comes to the same answer. A worker may be in a zone that has no
     * broker, but if all are, zones and racks are more likely named differently. Another cluster's brokers have no known racks.
     */
    static Optional<ZoneTraffic> of(Control control, int worker, List<Node> brokers, TopicLayout layout) {
        List<String> zones = control.zones();
        return zones.contains("")
                        || !brokers.stream().allMatch(Node::hasRack)
                        || brokers.stream().map(Node::rack).noneMatch(zones::contains)
                        || control.step().workloads().stream()
                                .anyMatch(each -> each.sourceConnection().isPresent())
                ? Optional.empty()
                : Optional.of(new ZoneTraffic(
                        zones.get(worker),
                        brokers.stream().collect(Collectors.toMap(Node::id, Node::rack)),
                        layout.zoneCrossings()));
    }

    /** Takes the bytes on the wire by broker, and returns the window's totals by their paths in the catalog. */
    Map<String, Double> metrics(Map<Integer, Double> sent, Map<Integer, Double> received) {
        return Map.of(
                "crossZone.produceBytesPerSecond",
                crossing(sent),
                "crossZone.consumeBytesPerSecond",
                crossing(received),
                "crossZone.replicationBytesPerSecond",
                sent.entrySet().stream()
                        .mapToDouble(each -> each.getValue() * zoneCrossings.getOrDefault(each.getKey(), 0.0))
                        .sum());
    }

    private double crossing(Map<Integer, Double> bytes) {
        return bytes.entrySet().stream()
                .filter(each -> !racks.getOrDefault(each.getKey(), zone).equals(zone))
                .mapToDouble(Map.Entry::getValue)
                .sum();
    }
}
