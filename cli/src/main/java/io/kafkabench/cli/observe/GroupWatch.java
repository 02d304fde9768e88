package io.kafkabench.cli.observe;

import static io.kafkabench.cli.observe.ClusterReader.answered;
import static java.util.stream.Collectors.toMap;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsResult;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.GroupType;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;

/** Finds who reads each topic: the members of groups, and groups that only commit offsets, as Flink's do. */
final class GroupWatch {
    private final Admin admin;
    private final Map<String, Set<Reader>> readers = new HashMap<>();
    private final Map<String, Map<TopicPartition, OffsetAndMetadata>> committedAtStart;
    private boolean complete;

    /** {@code member} is empty if the group's offsets moved but it shows no members. */
    record Reader(String group, String member, boolean share) {}

    /** {@code complete} is false if there may be groups that the user cannot see. */
    record Readers(Map<String, Set<Reader>> byTopic, boolean complete) {}

    /** Starts the watch. */
    GroupWatch(Admin admin) {
        this.admin = admin;
        // Without Describe on the cluster, Kafka lists only some groups, and does not say so.
        complete = answered(Map.of(
                        "cluster",
                        admin.describeCluster(new DescribeClusterOptions().includeAuthorizedOperations(true))
                                .authorizedOperations()))
                .values()
                .stream()
                .anyMatch(allowed -> allowed != null && allowed.contains(AclOperation.DESCRIBE));
        committedAtStart = committed(list(group -> !isShare(group) && !showsAssignments(group)));
    }

    Readers finish() {
        List<String> consumerGroups = list(GroupWatch::showsAssignments);
        expect(
                        consumerGroups,
                        answered(admin.describeConsumerGroups(consumerGroups).describedGroups()))
                .forEach((id, group) -> group.members()
                        .forEach(member -> add(
                                new Reader(id, member.consumerId(), false),
                                member.assignment().topicPartitions())));
        List<String> shareGroups = list(GroupWatch::isShare);
        expect(shareGroups, answered(admin.describeShareGroups(shareGroups).describedGroups()))
                .forEach((id, group) -> group.members()
                        .forEach(member -> add(
                                new Reader(id, member.consumerId(), true),
                                member.assignment().topicPartitions())));
        Map<String, Map<TopicPartition, OffsetAndMetadata>> committed = committed(committedAtStart.keySet());
        committed.keySet().removeAll(Set.copyOf(consumerGroups));
        committed.forEach((id, offsets) -> offsets.forEach((partition, offset) -> {
            OffsetAndMetadata before =
                    committedAtStart.getOrDefault(id, Map.of()).get(partition);
            if (offset != null && (before == null || offset.offset() > before.offset())) {
                add(new Reader(id, "", false), Set.of(partition));
            }
        }));
        return new Readers(readers, complete);
    }

    private void add(Reader reader, Set<TopicPartition> partitions) {
        partitions.forEach(partition -> readers.computeIfAbsent(partition.topic(), unused -> new HashSet<>())
                .add(reader));
    }

    private List<String> list(Predicate<GroupListing> wanted) {
        return expect(List.of("all"), answered(Map.of("all", admin.listGroups().all()))).values().stream()
                .flatMap(Collection::stream)
                .filter(wanted)
                .map(GroupListing::groupId)
                .distinct()
                .toList();
    }

    private Map<String, Map<TopicPartition, OffsetAndMetadata>> committed(Collection<String> groups) {
        if (groups.isEmpty()) {
            return new HashMap<>();
        }
        ListConsumerGroupOffsetsResult result = admin.listConsumerGroupOffsets(
                groups.stream().collect(toMap(id -> id, id -> new ListConsumerGroupOffsetsSpec())));
        return expect(
                groups, answered(groups.stream().collect(toMap(id -> id, result::partitionsToOffsetAndMetadata))));
    }

    private <V> Map<String, V> expect(Collection<String> asked, Map<String, V> answers) {
        complete &= answers.size() == asked.size();
        return answers;
    }

    private static boolean isShare(GroupListing group) {
        return group.type().orElse(GroupType.CLASSIC) == GroupType.SHARE;
    }

    private static boolean showsAssignments(GroupListing group) {
        return group.protocol().equals("consumer") && group.groupState().orElse(GroupState.STABLE) != GroupState.EMPTY;
    }
}
