package io.kafkabench.protocol.plan;

import io.kafkabench.api.spec.PlacementSpec;
import io.kafkabench.api.status.NameRanges;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Describes the topics of a step.
 *
 * @param names the topic names, in the form that {@link NameRanges} reads
 * @param partitions the number of partitions per topic; absent for topics that already exist
 */
public record TopicPlan(
        List<String> names,
        @Nullable Integer partitions,
        @Nullable Integer replicationFactor,
        Map<String, String> config,
        boolean keep,
        @Nullable PlacementSpec placement) {
    public boolean owned() {
        return partitions != null;
    }

    public List<String> eachName() {
        return NameRanges.expand(names);
    }
}
