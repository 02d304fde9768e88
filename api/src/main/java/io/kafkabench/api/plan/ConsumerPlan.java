package io.kafkabench.api.plan;

import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.status.NameRanges;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The consumers of a step. Their processing times are in the {@link Timeline}. */
public record ConsumerPlan(
        int groups,
        int perGroup,
        String groupStem,
        StartFrom startFrom,
        @Nullable Long records,
        Map<String, String> config) {
    public record Member(int group, int index) {}

    public String groupName(int group) {
        return groupStem + group;
    }

    public List<String> groupNames() {
        return NameRanges.numbered(groupStem, groups);
    }

    /** Consumers are dealt from the last worker down, as producers are from the first up, so that few clients still use every worker. */
    public List<Member> on(int worker, int workers) {
        return IntStream.iterate(workers - 1 - worker, i -> i < groups * perGroup, i -> i + workers)
                .mapToObj(i -> new Member(i / perGroup, i % perGroup))
                .toList();
    }
}
