package io.kafkabench.protocol.plan;

import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.status.NameRanges;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Describes the consumers of a step. Their processing times are in the {@link Timeline}. {@code added} is how many more a disruption starts in each group. */
public record ConsumerPlan(
        int groups,
        int perGroup,
        String groupStem,
        StartFrom startFrom,
        @Nullable Long records,
        Map<String, String> config,
        Reading reading,
        int added) {

    public ConsumerPlan withAdded(int more) {
        return new ConsumerPlan(groups, perGroup, groupStem, startFrom, records, config, reading, more);
    }

    /** Returns the number of consumers in all groups, with those that are added. */
    public long count() {
        return (long) groups * (perGroup + added);
    }

    public record Member(int group, int index) {}

    public String groupName(int group) {
        return groupStem + group;
    }

    public List<String> groupNames() {
        return NameRanges.numbered(groupStem, groups);
    }

    /** Returns a worker's consumers. They start at the last worker, and producers at the first, to spread the load. */
    public List<Member> on(int worker, int workers) {
        return IntStream.iterate(workers - 1 - worker, i -> i < count(), i -> i + workers)
                .mapToObj(i -> i < groups * perGroup
                        ? new Member(i / perGroup, i % perGroup)
                        : new Member((i - groups * perGroup) / added, perGroup + (i - groups * perGroup) % added))
                .toList();
    }
}
