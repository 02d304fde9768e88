package io.kafkabench.cli.observe;

import static io.kafkabench.cli.observe.ClusterReader.answered;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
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
    private final Map<String, List<Assignment>> membersAtStart;
    private final Map<String, Map<TopicPartition, OffsetAndMetadata>> committedAtStart;
    private boolean complete;

    /** {@code member} is empty if the group's offsets moved but it shows no members. */
    record Reader(String group, String member, boolean share) {}

    /** {@code complete} is false if there may be groups that the user cannot see. */
    record Readers(Map<String, Set<Reader>> byTopic, boolean complete) {}

    private record Assignment(Reader reader, Set<TopicPartition> partitions) {}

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
        membersAtStart = members();
        committedAtStart = committed(withoutMembers(membersAtStart));
    }

    /** A group that has stopped or is rebalancing shows no assignments, so it keeps the members that it had at the start. */
    Readers finish() {
        Map<String, List<Assignment>> members = new HashMap<>(membersAtStart);
        members.putAll(members());
        Map<String, Set<Reader>> readers = new HashMap<>();
        Stream.concat(members.values().stream().flatMap(List::stream), committing(withoutMembers(members)))
                .forEach(each -> each.partitions()
                        .forEach(partition -> readers.computeIfAbsent(partition.topic(), unused -> new HashSet<>())
                                .add(each.reader())));
        return new Readers(readers, complete);
    }

    /** Returns the members that have partitions, by group. */
    private Map<String, List<Assignment>> members() {
        List<Assignment> all = new ArrayList<>();
        List<String> consumerGroups = list(GroupWatch::showsAssignments);
        expect(
                        consumerGroups,
                        answered(admin.describeConsumerGroups(consumerGroups).describedGroups()))
                .forEach((id, group) -> group.members()
                        .forEach(member -> all.add(new Assignment(
                                new Reader(id, member.consumerId(), false),
                                member.assignment().topicPartitions()))));
        List<String> shareGroups = list(GroupWatch::isShare);
        expect(shareGroups, answered(admin.describeShareGroups(shareGroups).describedGroups()))
                .forEach((id, group) -> group.members()
                        .forEach(member -> all.add(new Assignment(
                                new Reader(id, member.consumerId(), true),
                                member.assignment().topicPartitions()))));
        return all.stream()
                .filter(each -> !each.partitions().isEmpty())
                .collect(groupingBy(each -> each.reader().group()));
    }

    private List<String> withoutMembers(Map<String, List<Assignment>> members) {
        return list(group -> !isShare(group) && !members.containsKey(group.groupId()));
    }

    /** Returns the partitions in which these groups have committed since the start. */
    private Stream<Assignment> committing(List<String> groups) {
        List<Assignment> moved = new ArrayList<>();
        committed(groups)
                .forEach((id, offsets) -> offsets.forEach((partition, offset) -> {
                    OffsetAndMetadata before =
                            committedAtStart.getOrDefault(id, Map.of()).get(partition);
                    if (offset != null && (before == null || offset.offset() > before.offset())) {
                        moved.add(new Assignment(new Reader(id, "", false), Set.of(partition)));
                    }
                }));
        return moved.stream();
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
