package io.kafkabench.api.plan;

import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.status.KafkaObjects;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Describes one step in its stored form, with every default filled in and every unit parsed.
 *
 * @param tag marks this step's records, to distinguish them from other records in an existing topic
 * @param workloads set if the spec has {@code workloads}. The timeline is then the whole step's, and the topics, records and clients are the first workload's.
 */
@RecordBuilder
public record StepPlan(
        int index,
        int tag,
        EngineKind engine,
        TopicPlan topics,
        RecordPlan records,
        ProducerPlan producers,
        ConsumerPlan consumers,
        Timeline timeline,
        @Nullable Backlog backlog,
        long maxBytes,
        @Nullable List<DisruptionPlan> disruptions,
        @Nullable List<WorkloadPlan> workloads) {

    /** Limits the backlog by {@code records}, or by {@code bytes} with a record file. The other is the largest long. */
    public record Backlog(long records, long bytes, boolean produceWhileDraining) {}

    public boolean readOnly() {
        return producers.count() == 0;
    }

    public boolean producesInWindow() {
        return !readOnly() && (backlog == null || backlog.produceWhileDraining());
    }

    /** Returns true if the window closes once the consumers have read the records that were there when it opened. */
    public boolean endsWhenRead() {
        return endsWhenRead(producers, consumers, backlog);
    }

    private static boolean endsWhenRead(ProducerPlan producers, ConsumerPlan consumers, @Nullable Backlog backlog) {
        return backlog != null || (producers.count() == 0 && consumers.startFrom() == StartFrom.Earliest);
    }

    /** Returns true if the window's planned length is only a deadline. */
    public boolean hasDeadline() {
        return hasDeadline(producers, consumers, backlog);
    }

    /** Returns the same as {@link #hasDeadline()} for a step that has no timeline yet. */
    public static boolean hasDeadline(ProducerPlan producers, ConsumerPlan consumers, @Nullable Backlog backlog) {
        return endsWhenRead(producers, consumers, backlog) || producers.records() != null;
    }

    /** Returns true if the consumers join real Kafka consumer groups. The Batch engine's consumers do not. */
    public boolean hasGroups() {
        return engine == EngineKind.Client && consumers.groups() > 0 && consumers.source() == null;
    }

    /** Returns the topics and groups that the step creates and must delete again. */
    public KafkaObjects disposable() {
        return new KafkaObjects(
                topics.owned() && !topics.keep() ? topics.names() : List.of(),
                hasGroups() ? consumers.groupNames() : List.of());
    }
}
