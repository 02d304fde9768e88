package io.kafkabench.worker.disruption;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Describes the replicas of a whole Kafka cluster at one moment.
 *
 * @param voters for each voter of the controller quorum, whether it is caught up; empty if the cluster does not say
 */
public record ClusterState(List<Node> brokers, List<Partition> partitions, Map<Integer, Boolean> voters) {
    private static final int MAX_NAMED = 5;

    public record Partition(
            TopicPartition name,
            @Nullable Integer leader,
            List<Integer> replicas,
            List<Integer> inSync,
            int minInSync) {
        boolean underReplicated() {
            return leader == null || inSync.size() < replicas.size();
        }
    }

    /** Returns the broker with this ID or, with none, the one that leads the most partitions of these topics. */
    public Node choose(@Nullable Integer id, Set<String> topics) {
        return brokers.stream()
                .filter(broker -> id == null || broker.id() == id)
                .min(Comparator.comparingInt((Node broker) -> -led(broker.id(), topics))
                        .thenComparingInt(Node::id))
                .orElseThrow(() -> RefusedException.temporary("it is not among the cluster's running brokers"));
    }

    public int led(int broker, Set<String> topics) {
        return count(topics, partition -> Objects.equals(partition.leader(), broker));
    }

    public int replicas(int broker, Set<String> topics) {
        return count(topics, partition -> partition.replicas().contains(broker));
    }

    private int count(Set<String> topics, Predicate<Partition> test) {
        return (int) partitions.stream()
                .filter(partition -> topics.contains(partition.name().topic()))
                .filter(test)
                .count();
    }

    /** Throws {@link RefusedException} unless these brokers are all running, and every replica of every topic is in sync. */
    public void requireHealthy(Collection<Integer> expectedBrokers) {
        for (int id : expectedBrokers) {
            if (brokers.stream().noneMatch(broker -> broker.id() == id)) {
                throw RefusedException.temporary("broker " + id + " is not running");
            }
        }
        named(Partition::underReplicated).ifPresent(names -> {
            throw RefusedException.temporary("the cluster has under-replicated partitions: " + names);
        });
    }

    /** Throws {@link RefusedException} if a healthy cluster would stop taking any writes without this broker. */
    public void requireToleratesLossOf(int broker) {
        named(partition -> partition.inSync().equals(List.of(broker))).ifPresent(names -> {
            throw RefusedException.permanent("it has the only replica of partitions that would go offline: " + names
                    + ". Raise their replication factor");
        });
        named(partition -> partition.inSync().contains(broker)
                        && partition.inSync().size() <= partition.minInSync())
                .ifPresent(names -> {
                    throw RefusedException.permanent("it would leave partitions under their min.insync.replicas: "
                            + names + ". Raise their replication factor, or lower that setting");
                });
        long caughtUp = voters.entrySet().stream()
                .filter(voter -> voter.getKey() != broker && voter.getValue())
                .count();
        if (voters.containsKey(broker) && 2 * caughtUp <= voters.size()) {
            String why = "it would leave the controller quorum with " + caughtUp + " of its " + voters.size()
                    + " voters, which is no majority";
            throw voters.size() < 3 ? RefusedException.permanent(why) : RefusedException.temporary(why);
        }
    }

    private Optional<String> named(Predicate<Partition> test) {
        List<String> names = partitions.stream()
                .filter(test)
                .map(partition -> partition.name().toString())
                .sorted()
                .toList();
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(names.stream().limit(MAX_NAMED).collect(joining(", "))
                        + (names.size() > MAX_NAMED ? " and " + (names.size() - MAX_NAMED) + " more" : ""));
    }
}
