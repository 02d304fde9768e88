package io.kafkabench.worker.topics;

import io.kafkabench.api.status.NameRanges;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.worker.connection.ErrorClassifier;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FinalizedVersionRange;
import org.apache.kafka.clients.admin.ListShareGroupOffsetsSpec;
import org.apache.kafka.clients.admin.SharePartitionOffsetInfo;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/** Sets up and inspects a workload's share groups. It changes no group config, since that would outlive the group. */
public record ShareGroups(Supplier<Admin> admin, Workload workload, Partitions partitions) {
    private static final Duration SETUP_TIMEOUT = Duration.ofSeconds(30);
    private static final Duration RESPONSE_TIMEOUT = Duration.ofSeconds(5);

    /** Throws {@link WorkerException} unless the cluster has share groups turned on. */
    public static void requireEnabled(Admin admin, Waiter waiter) {
        boolean enabled;
        try {
            FinalizedVersionRange version = waiter.get(
                            admin.describeFeatures().featureMetadata(), Waiter.in(SETUP_TIMEOUT))
                    .finalizedFeatures()
                    .get("share.version");
            enabled = version != null && version.maxVersionLevel() >= 1;
        } catch (UnsupportedVersionException e) {
            enabled = false;
        }
        if (!enabled) {
            throw notEnabled();
        }
    }

    private static WorkerException notEnabled() {
        return new WorkerException(
                Reason.ShareGroupsUnavailable,
                "This cluster has no share groups. They need Kafka 4.2 or later, and on an upgraded cluster: kafka-features.sh upgrade --feature share.version=1");
    }

    /** Creates the groups at these offsets. By itself, a new group would start wherever the log ended at its first fetch. */
    public void startAt(List<Long> offsets, Waiter waiter) {
        Map<TopicPartition, Long> starts =
                IntStream.range(0, partitions.count()).boxed().collect(Collectors.toMap(partitions::get, offsets::get));
        for (String group : names()) {
            long deadline = Waiter.in(SETUP_TIMEOUT);
            while (!startAt(group, starts, waiter, deadline)) {
                waiter.pause(Duration.ofMillis(200));
            }
        }
    }

    private boolean startAt(String group, Map<TopicPartition, Long> starts, Waiter waiter, long deadline) {
        try {
            waiter.get(admin.get().alterShareGroupOffsets(group, starts).all(), deadline);
            return true;
        } catch (UnsupportedVersionException e) {
            throw notEnabled();
        } catch (RetriableException e) {
            if (System.nanoTime() - deadline < 0) {
                return false;
            }
            throw new WorkerException(
                    Reason.ShareGroupsUnavailable,
                    "Kafka could not set up share group " + group + " (" + ErrorClassifier.message(e)
                            + "). With fewer than three brokers, lower share.coordinator.state.topic.replication.factor and share.coordinator.state.topic.min.isr");
        }
    }

    /** Returns true once every member knows its final assignment, and the assignments cover all partitions. */
    public boolean assigned(Waiter waiter) {
        try {
            return waiter
                    .get(admin.get().describeShareGroups(names()).all(), Waiter.in(RESPONSE_TIMEOUT))
                    .values()
                    .stream()
                    .allMatch(group -> group.members().size()
                                    >= workload.consumers().perGroup()
                            && group.targetAssignmentEpoch() == group.groupEpoch()
                            && group.members().stream().allMatch(member -> member.memberEpoch() == group.groupEpoch())
                            && group.members().stream()
                                            .flatMap(member -> member.assignment().topicPartitions().stream())
                                            .distinct()
                                            .count()
                                    >= partitions.count());
        } catch (RetriableException | GroupIdNotFoundException notYet) {
            return false;
        }
    }

    /** Returns the slowest group's lag, or empty if Kafka does not give it for every partition. */
    public Optional<Long> lag() {
        return offsets()
                .filter(groups -> groups.stream()
                        .flatMap(List::stream)
                        .allMatch(each -> each.lag().isPresent()))
                .flatMap(groups -> groups.stream()
                        .map(group -> group.stream()
                                .mapToLong(each -> each.lag().orElseThrow())
                                .sum())
                        .max(Long::compare));
    }

    /** Returns true if every group has finished with each partition's records before these offsets, or they have left the log. */
    public boolean delivered(List<Long> ends, Map<Integer, Long> logStarts) {
        return offsets()
                .filter(groups -> groups.stream()
                        .allMatch(group -> IntStream.range(0, ends.size())
                                .allMatch(partition -> Math.max(
                                                        group.get(partition).startOffset(),
                                                        logStarts.getOrDefault(partition, 0L))
                                                >= ends.get(partition)
                                        || group.get(partition).lag().equals(Optional.of(0L)))))
                .isPresent();
    }

    /** Returns each group's state in each partition, or empty unless Kafka returns them all. */
    private Optional<List<List<SharePartitionOffsetInfo>>> offsets() {
        try {
            List<List<SharePartitionOffsetInfo>> groups = Waiter.UNSTOPPABLE
                    .get(
                            admin.get()
                                    .listShareGroupOffsets(names().stream()
                                            .collect(Collectors.toMap(
                                                    name -> name,
                                                    name -> new ListShareGroupOffsetsSpec()
                                                            .topicPartitions(partitions.all()))))
                                    .all(),
                            Waiter.in(RESPONSE_TIMEOUT))
                    .values()
                    .stream()
                    .map(group -> partitions.all().stream()
                            .flatMap(partition -> Stream.ofNullable(group.get(partition)))
                            .toList())
                    .toList();
            return Optional.of(groups)
                    .filter(all -> all.stream().allMatch(group -> group.size() == partitions.count()));
        } catch (KafkaException e) {
            return Optional.empty();
        }
    }

    private List<String> names() {
        return NameRanges.expand(workload.consumers().groupNames());
    }
}
