package io.kafkabench.protocol.plan;

import io.kafkabench.api.results.Timeline;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.status.NameRanges;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Describes the consumers of a step. Their processing times are in the {@link Timeline}. */
public record ConsumerPlan(
        int groups,
        int perGroup,
        String groupStem,
        StartFrom startFrom,
        @Nullable Long records,
        Map<String, String> config,
        Reading reading) {
    public record Member(int group, int index) {}

    public String groupName(int group) {
        return groupStem + group;
    }

    public List<String> groupNames() {
        return NameRanges.numbered(groupStem, groups);
    }

    /** Returns a worker's consumers. They start at the last worker, and producers at the first, to spread the load. */
    public List<Member> on(int worker, int workers) {
        return IntStream.iterate(workers - 1 - worker, i -> i < groups * perGroup, i -> i + workers)
                .mapToObj(i -> new Member(i / perGroup, i % perGroup))
                .toList();
    }
}
