package io.kafkabench.worker.topics;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.Outage;
import io.kafkabench.api.spec.PlacementSpec;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.TopicPlan;
import io.kafkabench.protocol.text.Problem;
import io.kafkabench.worker.connection.ErrorClassifier;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitionReassignment;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ApiException;

/**
 * Puts a workload's topics where {@code topic.placement} says.
 *
 * @param whole the replicas while nothing is down
 * @param wanted the replicas that the step runs with
 */
public record PlacedTopics(TopicPlan plan, ReplicaPlacement whole, ReplicaPlacement wanted) {
    /** Throws {@link WorkerException} if the cluster cannot have this placement. The step's {@code topics} with the same one are placed as a whole. */
    public static PlacedTopics of(
            TopicPlan plan, List<TopicPlan> topics, PlacementSpec spec, Admin admin, Waiter waiter) {
        List<Node> brokers =
                List.copyOf(waiter.get(admin.describeCluster().nodes(), Waiter.in(TopicSetup.REQUEST_TIMEOUT)));
        Map<String, String> defaults =
                requireNonNullElse(ClusterFacts.read(admin, brokers, waiter).brokerSettings(), Map.of());
        int replicas = requireNonNullElse(
                plan.replicationFactor(), Integer.parseInt(defaults.getOrDefault("default.replication.factor", "0")));
        Outage outage = requireNonNullElse(spec.without(), Outage.None);
        if (spec.brokers() > brokers.size()) {
            throw refused(
                    "brokers", spec.brokers(), "is more than the " + brokers.size() + " that the cluster has running");
        } else if (replicas == 0 || replicas > spec.brokers()) {
            throw refused(
                    "brokers",
                    spec.brokers(),
                    "needs a topic.replicationFactor of at most that many, since the brokers' default is "
                            + (replicas == 0 ? "not known" : replicas));
        }
        List<TopicPlan> together = topics.stream()
                .filter(each -> each.owned() && spec.equals(each.placement()))
                .toList();
        int first = partitions(together.subList(0, together.indexOf(plan)));
        ReplicaPlacement ofAll = ReplicaPlacement.of(brokers, spec.brokers(), partitions(together), replicas);
        ReplicaPlacement whole = ofAll.part(first, partitions(List.of(plan)));
        if (outage == Outage.Zone && whole.racks().containsValue("")) {
            throw refused("without", outage, "needs every broker to have a broker.rack");
        }
        ReplicaPlacement wanted =
                ofAll.without(outage).part(first, whole.replicas().size());
        int left = wanted.replicas().stream().mapToInt(List::size).min().orElseThrow();
        String minInSync = plan.config()
                .getOrDefault("min.insync.replicas", defaults.getOrDefault("min.insync.replicas", "1"))
                .strip();
        // Kafka lowers min.insync.replicas to the replicas that a partition has, so the step would pass where the real
        // outage stops all writes.
        if (left < replicas && (left == 0 || (minInSync.matches("\\d{1,4}") && left < Integer.parseInt(minInSync)))) {
            throw refused(
                    "without",
                    outage,
                    "leaves a partition with " + left + " of its " + replicas + " replicas, and min.insync.replicas is "
                            + minInSync
                            + ", so it would take no writes. Raise topic.replicationFactor, or use more racks");
        }
        return new PlacedTopics(plan, whole, wanted);
    }

    private static int partitions(List<TopicPlan> topics) {
        return topics.stream()
                .mapToInt(each -> each.eachName().size() * requireNonNull(each.partitions()))
                .sum();
    }

    private static WorkerException refused(String field, Object value, String why) {
        return new WorkerException(
                Reason.InvalidSpec, new Problem("spec.topic.placement." + field, value.toString(), why).toString());
    }

    /** Kafka creates a topic only with as many replicas in each partition. Others are created whole, and reassigned. */
    private ReplicaPlacement created() {
        return wanted.replicas().stream().map(List::size).distinct().count() == 1 ? wanted : whole;
    }

    NewTopic newTopic(String name) {
        int partitions = requireNonNull(plan.partitions());
        int first = plan.eachName().indexOf(name) * partitions;
        List<List<Integer>> all = created().replicas();
        return new NewTopic(
                name,
                IntStream.range(0, partitions)
                        .boxed()
                        .collect(Collectors.toMap(partition -> partition, partition -> all.get(first + partition))));
    }

    /** Call this once the topics exist. It returns when Kafka shows the wanted replicas and leaders. */
    public void complete(Admin admin, Waiter waiter, TopicSetup topics) {
        List<TopicPartition> partitions = new Partitions(topics.describe()).all();
        List<List<Integer>> created = created().replicas();
        long deadline = TopicSetup.deadline(plan);
        try {
            Map<TopicPartition, Optional<NewPartitionReassignment>> moves = IntStream.range(0, partitions.size())
                    .filter(index ->
                            !created.get(index).equals(wanted.replicas().get(index)))
                    .boxed()
                    .collect(Collectors.toMap(
                            partitions::get,
                            index -> Optional.of(new NewPartitionReassignment(
                                    wanted.replicas().get(index)))));
            if (!moves.isEmpty()) {
                waiter.get(admin.alterPartitionReassignments(moves).all(), deadline);
            }
        } catch (ApiException e) {
            throw new WorkerException(
                    Reason.TopicCreationRefused,
                    "Kafka refused to take a broker's replicas out of the run's topics: " + ErrorClassifier.message(e)
                            + ". For topic.placement.without, the Kafka user needs Alter on the cluster");
        }
        if (!waiter.until(
                () -> topics.describeReplicas().replicas().equals(wanted.replicas()),
                deadline,
                Duration.ofMillis(100))) {
            throw new WorkerException(
                    Reason.TopicCreationRefused,
                    "Kafka did not put the replicas where topic.placement asked. A service that places them itself cannot be sized this way, so compare clusters of several sizes as variants");
        }
    }

    public Optional<Finding> warning() {
        int brokers = whole.racks().size();
        double mean = (double) whole.replicas().size() / brokers;
        return Math.ceil(mean) <= 1.1 * mean
                ? Optional.empty()
                : Optional.of(new Finding(
                        Reason.UnevenLeaders,
                        whole.replicas().size() + " partitions cannot be spread evenly over " + brokers
                                + " brokers, so the busiest limits the result",
                        "Make topic.partitions a multiple of topic.placement.brokers"));
    }
}
