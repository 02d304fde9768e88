package io.kafkabench.core.plan;

import io.kafkabench.api.plan.ConsumerPlan;
import io.kafkabench.api.plan.ProducerPlan;
import io.kafkabench.api.plan.RecordPlan;
import io.kafkabench.api.plan.Timeline;
import io.kafkabench.api.plan.TopicPlan;
import io.kafkabench.api.spec.EngineKind;
import java.time.Duration;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * Describes one load within a step, with every default filled in and every unit parsed.
 *
 * @param tag marks this workload's records, to distinguish them from other records in an existing topic
 */
public record Workload(
        int tag,
        EngineKind engine,
        TopicPlan topics,
        RecordPlan records,
        ProducerPlan producers,
        ConsumerPlan consumers,
        Timeline timeline,
        WindowEnd end,
        long maxBytes) {
    public boolean hasProducers() {
        return producers.count() > 0;
    }

    /** Returns true if the consumers join real Kafka consumer groups. The Batch engine's consumers do not. */
    public boolean hasGroups() {
        return engine == EngineKind.Client && consumers.groups() > 0;
    }

    public WindowEnd.@Nullable Backlog backlog() {
        return end instanceof WindowEnd.AfterBacklog after ? after.backlog() : null;
    }

    public Duration longestProcessingTime() {
        return timeline.spans().stream()
                .map(Timeline.Span::processingTime)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }
}
