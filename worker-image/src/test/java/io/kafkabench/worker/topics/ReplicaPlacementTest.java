package io.kafkabench.worker.topics;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.spec.Outage;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.kafka.common.Node;

class ReplicaPlacementTest {
    private static List<Node> cluster(int brokers, int racks) {
        return IntStream.range(0, brokers)
                .mapToObj(id -> new Node(id, "broker", 9092, "rack-" + id * racks / brokers))
                .toList();
    }

    private static Collection<Long> counts(Stream<Integer> brokers) {
        return brokers.collect(Collectors.groupingBy(id -> id, Collectors.counting()))
                .values();
    }

    @Property(seed = "27")
    void brokersShareLeadersAndReplicasEvenlyAndEachPartitionIsInEveryRack(
            @ForAll @IntRange(min = 1, max = 4) int perRack, @ForAll @IntRange(min = 1, max = 8) int perBroker) {
        ReplicaPlacement placement = ReplicaPlacement.of(cluster(12, 3), 3 * perRack, 3 * perRack * perBroker, 3);

        assertThat(counts(placement.replicas().stream().map(own -> own.get(0))))
                .hasSize(3 * perRack)
                .containsOnly((long) perBroker);
        assertThat(counts(placement.replicas().stream().flatMap(List::stream)))
                .allMatch(count -> Math.abs(count - 3L * perBroker) <= 1);
        assertThat(placement.replicas())
                .allMatch(own ->
                        own.stream().map(placement.racks()::get).distinct().count() == 3);
        assertThat(placement.meanZoneCrossings()).isEqualTo(2);
        assertThat(placement.without(Outage.Zone).replicas()).allMatch(own -> own.size() == 2);
    }

    @Property(seed = "28")
    void withoutABrokerTheOthersKeepTheirReplicasInOrder(
            @ForAll @IntRange(min = 3, max = 12) int brokers, @ForAll @IntRange(min = 1, max = 40) int partitions) {
        ReplicaPlacement whole = ReplicaPlacement.of(cluster(12, 3), brokers, partitions, 3);
        List<List<Integer>> left = whole.without(Outage.Broker).replicas();

        List<Integer> gone = whole.replicas().stream()
                .flatMap(List::stream)
                .distinct()
                .filter(id -> left.stream().noneMatch(own -> own.contains(id)))
                .toList();
        assertThat(gone).hasSize(1);
        assertThat(whole.replicas().stream()
                        .filter(own -> own.get(0).equals(gone.get(0)))
                        .count())
                .isEqualTo(Collections.max(counts(whole.replicas().stream().map(own -> own.get(0)))));
        assertThat(left)
                .isEqualTo(whole.replicas().stream()
                        .map(own ->
                                own.stream().filter(id -> !gone.contains(id)).toList())
                        .toList());
    }
}
