package io.kafkabench.api.plan;

import io.kafkabench.api.status.NameRanges;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The topics of a step.
 *
 * @param names in the form that {@link NameRanges} reads
 * @param partitions in each topic; absent for topics that exist already
 */
public record TopicPlan(
        List<String> names,
        @Nullable Integer partitions,
        @Nullable Integer replicationFactor,
        Map<String, String> config,
        boolean keep) {
    public boolean owned() {
        return partitions != null;
    }

    public List<String> eachName() {
        return NameRanges.expand(names);
    }
}
