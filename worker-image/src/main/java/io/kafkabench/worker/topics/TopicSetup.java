package io.kafkabench.worker.topics;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Environment;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.TopicPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.worker.connection.ConnectionCheck;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Describes a step's topics on worker 0. Existing topics need only the ACLs for reading and writing. */
public final class TopicSetup {
    static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(20);
    static final Duration OPTIONAL_REQUEST_TIMEOUT = Duration.ofSeconds(5);
    private static final Duration TIMEOUT_PER_PARTITION = Duration.ofMillis(100);
    private static final Set<String> RECORDED = Set.of(
            "cleanup.policy",
            "compression.type",
            "min.insync.replicas",
            "retention.ms",
            "retention.bytes",
            "segment.bytes",
            "max.message.bytes",
            "unclean.leader.election.enable",
            "flush.messages",
            "flush.ms",
            "write.caching",
            "remote.storage.enable");

    private final Admin admin;
    private final Workload workload;
    private final TopicPlan plan;
    private final Waiter waiter;
    private final List<String> names;
    private final Map<String, String> settings = new TreeMap<>();

    private int replicationFactor;
    private List<Integer> leaders = List.of();
    private ReplicaPlacement placement = new ReplicaPlacement(List.of(), Map.of());

    public TopicSetup(Admin admin, Workload workload, Waiter waiter) {
        this(admin, workload, workload.topics(), waiter);
    }

    private TopicSetup(Admin admin, Workload workload, TopicPlan plan, Waiter waiter) {
        this.admin = admin;
        this.workload = workload;
        this.plan = plan;
        this.waiter = waiter;
        this.names = plan.eachName();
    }

    /** Returns the topics of {@code consumers.source}, which it only describes. */
    public static TopicLayout describeSource(Admin admin, Workload workload, Waiter waiter) {
        List<String> names = workload.source().orElseThrow().topics();
        try {
            return TopicLayout.of(
                    new TopicSetup(admin, workload, new TopicPlan(names, null, null, Map.of(), true, null), waiter)
                            .describe());
        } catch (WorkerException e) {
            throw !e.notice().reason().equals(Reason.TopicNotFound.name())
                    ? e
                    : new WorkerException(
                            Reason.TopicNotFound,
                            "Not every topic in consumers.source.topics (" + String.join(", ", names)
                                    + ") exists. Check the names, and start the application or mirror first");
        }
    }

    /** Returns the topics with their offsets, once every partition has a leader that responds. */
    public List<TopicLayout.Topic> describe() {
        long deadline = deadline(plan);
        while (true) {
            try {
                return describeOnce(deadline);
            } catch (RetriableException e) {
                if (!plan.owned() && e instanceof UnknownTopicOrPartitionException) {
                    throw new WorkerException(
                            Reason.TopicNotFound,
                            "Not every topic in topic.existing (" + String.join(", ", names)
                                    + ") exists. Check the names, or leave the field out to have a topic created");
                } else if (System.nanoTime() - deadline > 0) {
                    throw e;
                }
                waiter.pause(Duration.ofMillis(25));
            }
        }
    }

    private List<TopicLayout.Topic> describeOnce(long deadline) {
        Map<String, TopicDescription> described =
                waiter.get(admin.describeTopics(names).allTopicNames(), deadline);
        List<TopicPartition> partitions = names.stream()
                .flatMap(name -> IntStream.range(
                                0,
                                requireNonNull(described.get(name)).partitions().size())
                        .mapToObj(i -> new TopicPartition(name, i)))
                .toList();
        if (partitions.size() < names.size() * requireNonNullElse(plan.partitions(), 0)) {
            throw new UnknownTopicOrPartitionException("The broker does not know all of the new partitions yet");
        }
        replicationFactor = requireNonNull(described.get(names.get(0)))
                .partitions()
                .get(0)
                .replicas()
                .size();
        leaders = names.stream()
                .flatMap(name -> requireNonNull(described.get(name)).partitions().stream())
                .map(each -> each.leader() == null ? -1 : each.leader().id())
                .toList();
        placement = placementOf(described);
        long[] ends = offsets(admin, partitions, OffsetSpec.latest(), waiter, deadline);
        boolean fromEarliest = workload.end() instanceof WindowEnd.TopicsRead;
        long[] starts = fromEarliest ? offsets(admin, partitions, OffsetSpec.earliest(), waiter, deadline) : ends;
        if (fromEarliest) {
            limitToRecords(starts, ends);
        }
        Map<String, Map<String, String>> configs = readSettings();
        List<TopicLayout.Topic> topics = new ArrayList<>();
        int from = 0;
        for (String name : names) {
            int to = from + requireNonNull(described.get(name)).partitions().size();
            Map<String, String> config = configs.getOrDefault(name, Map.of());
            String maxMessageBytes = config.getOrDefault("max.message.bytes", "");
            topics.add(new TopicLayout.Topic(
                    name,
                    config.getOrDefault("cleanup.policy", "").contains("compact"),
                    maxMessageBytes.matches("\\d{1,9}") ? Integer.valueOf(maxMessageBytes) : null,
                    Arrays.stream(starts, from, to).boxed().toList(),
                    Arrays.stream(ends, from, to).boxed().toList()));
            from = to;
        }
        return topics;
    }

    /** Returns each partition's leader, or -1, as {@link #describe} found them. */
    public List<Integer> leaders() {
        return leaders;
    }

    /** Returns the replicas as {@link #describe} found them. */
    public ReplicaPlacement placement() {
        return placement;
    }

    ReplicaPlacement describeReplicas() {
        return placementOf(waiter.get(admin.describeTopics(names).allTopicNames(), deadline(plan)));
    }

    private ReplicaPlacement placementOf(Map<String, TopicDescription> described) {
        return ReplicaPlacement.of(names.stream()
                .flatMap(name -> requireNonNull(described.get(name)).partitions().stream())
                .toList());
    }

    public static long[] offsets(
            Admin admin, List<TopicPartition> partitions, OffsetSpec which, Waiter waiter, long deadline) {
        var offsets = waiter.get(
                admin.listOffsets(partitions.stream()
                                .collect(Collectors.toMap(partition -> partition, partition -> which)))
                        .all(),
                deadline);
        return partitions.stream()
                .mapToLong(partition -> requireNonNull(offsets.get(partition)).offset())
                .toArray();
    }

    /** Lowers the end offsets so that they cover just {@code consumers.records}, spread as evenly as possible. */
    private void limitToRecords(long[] starts, long[] ends) {
        long held = Arrays.stream(ends).sum() - Arrays.stream(starts).sum();
        long wanted = requireNonNullElse(workload.consumers().records(), held);
        if (held == 0) {
            throw new WorkerException(
                    Reason.TopicEmpty,
                    String.join(", ", names)
                            + " holds no records to read. Fill it first, use spec.backlog, or use startFrom: Latest");
        }
        List<Integer> smallestFirst = IntStream.range(0, ends.length)
                .boxed()
                .sorted(Comparator.comparingLong(i -> ends[i] - starts[i]))
                .toList();
        for (int done = 0; done < ends.length; done++) {
            int i = smallestFirst.get(done);
            ends[i] = Math.min(ends[i], starts[i] + wanted / (ends.length - done));
            wanted -= ends[i] - starts[i];
        }
    }

    /** Returns each topic's settings. If they cannot be read, it returns those in the spec instead. */
    private Map<String, Map<String, String>> readSettings() {
        Map<String, Map<String, String>> byTopic = new HashMap<>();
        try {
            waiter.get(
                            admin.describeConfigs(names.stream()
                                            .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
                                            .toList())
                                    .all(),
                            Waiter.in(OPTIONAL_REQUEST_TIMEOUT))
                    .forEach((topic, config) -> byTopic.put(
                            topic.name(),
                            config.entries().stream()
                                    .filter(entry -> entry.value() != null)
                                    .collect(Collectors.toMap(ConfigEntry::name, ConfigEntry::value))));
        } catch (KafkaException e) {
            names.forEach(name -> byTopic.put(name, plan.config()));
        }
        settings.putAll(byTopic.getOrDefault(names.get(0), Map.of()));
        settings.keySet().retainAll(RECORDED);
        return byTopic;
    }

    /** Describes the cluster as it is while none of the {@code placed} brokers is left out. */
    public Environment.ClusterShape shape(
            ConnectionCheck.Brokers brokers, ClusterFacts facts, Optional<PlacedTopics> placed) {
        return new Environment.ClusterShape(
                brokers.clusterId(),
                brokers.nodes().size(),
                brokers.nodes().stream()
                        .map(Node::rack)
                        .filter(Objects::nonNull)
                        .distinct()
                        .sorted()
                        .toList(),
                placed.map(where -> where.whole().replicas().get(0).size()).orElse(replicationFactor),
                settings,
                facts.brokerSettings(),
                facts.metadataVersion(),
                null,
                null,
                placed.map(PlacedTopics::whole).orElse(placement).meanZoneCrossings());
    }

    static long deadline(TopicPlan plan) {
        return Waiter.in(REQUEST_TIMEOUT.plus(TIMEOUT_PER_PARTITION.multipliedBy(
                (long) plan.eachName().size() * requireNonNullElse(plan.partitions(), 0))));
    }
}
