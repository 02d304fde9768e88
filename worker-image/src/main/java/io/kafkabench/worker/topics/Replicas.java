package io.kafkabench.worker.topics;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.api.units.Durations;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;

/**
 * Counts the partitions of a whole cluster that are not as they should be, among the topics that the Kafka user may see.
 *
 * @param catchingUp those with a replica that is behind on a running broker
 * @param onStoppedBroker those with a replica on a broker that is not running
 * @param misplacedLeaders those that are not led by their first replica
 */
public record Replicas(long catchingUp, long onStoppedBroker, long misplacedLeaders) {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final int TOPICS_AT_ONCE = 100;

    /** By default, Kafka moves leaders back every five minutes. */
    private static final Duration RETURN_TIMEOUT = Duration.ofMinutes(6);

    /** Returns empty if Kafka does not answer in time. */
    public static Optional<Replicas> read(Admin admin, Waiter waiter) {
        long deadline = Waiter.in(TIMEOUT);
        try {
            Set<Integer> running = waiter.get(admin.describeCluster().nodes(), deadline).stream()
                    .map(Node::id)
                    .collect(Collectors.toSet());
            List<String> topics = List.copyOf(waiter.get(
                    admin.listTopics(new ListTopicsOptions().listInternal(true)).names(), deadline));
            Replicas all = new Replicas(0, 0, 0);
            for (int from = 0; from < topics.size(); from += TOPICS_AT_ONCE) {
                all = waiter
                        .get(
                                admin.describeTopics(
                                                topics.subList(from, Math.min(topics.size(), from + TOPICS_AT_ONCE)))
                                        .allTopicNames(),
                                deadline)
                        .values()
                        .stream()
                        .flatMap(topic -> topic.partitions().stream())
                        .map(partition -> of(partition, running))
                        .reduce(all, Replicas::plus);
            }
            return Optional.of(all);
        } catch (KafkaException e) {
            return Optional.empty();
        }
    }

    static Replicas of(TopicPartitionInfo partition, Set<Integer> running) {
        List<Integer> replicas = partition.replicas().stream().map(Node::id).toList();
        List<Integer> inSync = partition.isr().stream().map(Node::id).toList();
        return new Replicas(
                replicas.stream().anyMatch(id -> running.contains(id) && !inSync.contains(id)) ? 1 : 0,
                running.containsAll(replicas) ? 0 : 1,
                replicas.isEmpty()
                                || (partition.leader() != null
                                        && partition.leader().id() == replicas.get(0))
                        ? 0
                        : 1);
    }

    private Replicas plus(Replicas other) {
        return new Replicas(
                catchingUp + other.catchingUp,
                onStoppedBroker + other.onStoppedBroker,
                misplacedLeaders + other.misplacedLeaders);
    }

    public Optional<String> problem() {
        return onStoppedBroker > 0
                ? count(onStoppedBroker, "a replica on a broker that is not running")
                : catchingUp > 0
                        ? count(catchingUp, "a replica that is out of sync")
                        : count(misplacedLeaders, "a leader other than the preferred one");
    }

    private static Optional<String> count(long partitions, String what) {
        return partitions == 0
                ? Optional.empty()
                : Optional.of(Decimals.count(partitions)
                        + (partitions == 1 ? " partition has " : " partitions have ")
                        + what);
    }

    /**
     * Waits until brokers that have just started carry their share. A replica that is catching up is waited for until the timeout, and a broker
     * or a leader that does not return only for some minutes. {@code waiting} is told why.
     */
    public static void await(Admin admin, Waiter waiter, Duration timeout, Consumer<Notice> waiting) {
        long deadline = Waiter.in(timeout);
        long returnDeadline = Waiter.in(RETURN_TIMEOUT);
        while (true) {
            Optional<Replicas> now = read(admin, waiter);
            Optional<String> problem = now.isEmpty()
                    ? Optional.of("Kafka has not described its partitions")
                    : now.get().problem();
            boolean catchingUp = now.filter(found -> found.catchingUp > 0).isPresent();
            boolean late = System.nanoTime() - deadline > 0;
            returnDeadline = catchingUp ? Waiter.in(RETURN_TIMEOUT) : returnDeadline;
            if (catchingUp && late) {
                throw new WorkerException(
                        Reason.ClusterChanging,
                        "The cluster had not settled within kafka.settleTimeout, " + Durations.format(timeout) + ": "
                                + problem.orElseThrow());
            } else if (problem.isEmpty() || late || System.nanoTime() - returnDeadline > 0) {
                return;
            }
            waiting.accept(
                    Notice.of(Reason.ClusterChanging, "Waiting for brokers that have just started: " + problem.get()));
            waiter.pause(Duration.ofSeconds(2));
        }
    }
}
