package io.kafkabench.worker.topics;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.Outage;
import io.kafkabench.api.units.Decimals;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;
import org.jspecify.annotations.Nullable;

/**
 * Holds the replicas of each partition on some of a cluster's brokers, with the leader first.
 *
 * @param racks the rack of each of those brokers, or an empty text
 */
public record ReplicaPlacement(List<List<Integer>> replicas, Map<Integer, String> racks) {
    /** Spreads leaders and replicas evenly, and each partition over as many racks as it can. A broker's partitions have their next leaders on as many others as they can. */
    public static ReplicaPlacement of(Collection<Node> cluster, int brokers, int partitions, int replicationFactor) {
        Map<Integer, String> racks = new LinkedHashMap<>();
        Map<String, List<Node>> byRack = cluster.stream()
                .sorted(Comparator.comparingInt(Node::id))
                .collect(Collectors.groupingBy(ReplicaPlacement::rack, TreeMap::new, Collectors.toList()));
        IntStream.range(0, cluster.size())
                .boxed()
                .flatMap(turn -> byRack.values().stream()
                        .flatMap(rack -> rack.stream().skip(turn).limit(1)))
                .limit(brokers)
                .forEach(node -> racks.put(node.id(), rack(node)));
        List<Integer> ids = List.copyOf(racks.keySet());
        List<List<Integer>> replicas = IntStream.range(0, partitions)
                .<List<Integer>>mapToObj(partition -> new ArrayList<>(List.of(ids.get(partition % brokers))))
                .toList();
        Map<Integer, Integer> load = new HashMap<>();
        Map<List<Integer>, Integer> pairs = new HashMap<>();
        replicas.forEach(own -> load.merge(own.get(0), 1, Integer::sum));
        for (int place = 1; place < replicationFactor; place++) {
            for (int partition = 0; partition < partitions; partition++) {
                List<Integer> own = replicas.get(partition);
                int after = partition % brokers;
                int next = IntStream.range(1, brokers)
                        .mapToObj(step -> ids.get((after + step) % brokers))
                        .filter(id -> !own.contains(id))
                        .min(Comparator.comparingLong((Integer id) -> own.stream()
                                        .filter(other -> Objects.equals(racks.get(other), racks.get(id)))
                                        .count())
                                .thenComparingInt(id -> load.getOrDefault(id, 0))
                                .thenComparingInt(id -> pairs.getOrDefault(List.of(own.get(0), id), 0)))
                        .orElseThrow();
                own.add(next);
                load.merge(next, 1, Integer::sum);
                pairs.merge(List.of(own.get(0), next), 1, Integer::sum);
            }
        }
        return new ReplicaPlacement(replicas, racks);
    }

    static ReplicaPlacement of(List<TopicPartitionInfo> partitions) {
        return new ReplicaPlacement(
                partitions.stream()
                        .map(partition -> Stream.concat(
                                        Stream.ofNullable(partition.leader()), partition.replicas().stream())
                                .map(Node::id)
                                .filter(id -> id >= 0)
                                .distinct()
                                .toList())
                        .toList(),
                partitions.stream()
                        .flatMap(partition -> partition.replicas().stream())
                        .collect(Collectors.toMap(Node::id, ReplicaPlacement::rack, (one, same) -> one)));
    }

    private static String rack(Node node) {
        return requireNonNullElse(node.rack(), "");
    }

    ReplicaPlacement part(int first, int partitions) {
        return new ReplicaPlacement(replicas.subList(first, first + partitions), racks);
    }

    /** Takes out the busiest broker or rack. As in Kafka, a partition that loses its leader is led by its next replica. */
    public ReplicaPlacement without(Outage outage) {
        Function<Integer, Object> unit = id -> outage == Outage.Zone ? requireNonNull(racks.get(id)) : id;
        Object down = racks.keySet().stream()
                .map(unit)
                .max(Comparator.comparingLong((Object each) -> replicas.stream()
                                .filter(own -> unit.apply(own.get(0)).equals(each))
                                .count())
                        .thenComparingLong(each -> replicas.stream()
                                .flatMap(List::stream)
                                .map(unit)
                                .filter(each::equals)
                                .count()))
                .orElseThrow();
        return outage == Outage.None
                ? this
                : new ReplicaPlacement(
                        replicas.stream()
                                .map(own -> own.stream()
                                        .filter(id -> !unit.apply(id).equals(down))
                                        .toList())
                                .toList(),
                        racks);
    }

    /** Returns, by leader, how many followers in another rack its mean partition has. */
    public Map<Integer, Double> zoneCrossings() {
        return replicas.stream()
                .filter(own -> !own.isEmpty())
                .collect(Collectors.groupingBy(own -> own.get(0), Collectors.averagingLong(this::crossings)));
    }

    /** Returns null unless every broker has a rack. */
    @Nullable
    Double meanZoneCrossings() {
        return racks.containsValue("")
                ? null
                : Decimals.round(
                        replicas.stream().mapToLong(this::crossings).average().orElse(0), 4);
    }

    private long crossings(List<Integer> own) {
        return own.stream()
                .filter(id -> !Objects.equals(racks.get(id), racks.get(own.get(0))))
                .count();
    }
}
