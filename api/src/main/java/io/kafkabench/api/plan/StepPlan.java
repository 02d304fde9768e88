package io.kafkabench.api.plan;

import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.spec.StartFrom;
import io.kafkabench.api.status.KafkaObjects;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One measurement, with every default filled in and every unit parsed.
 *
 * @param tag marks this step's records, to tell them from any others in an existing topic
 */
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
        long maxBytes) {

    /** Either {@code records} or, where record sizes come from a file, {@code bytes}; the other is the most there is. */
    public record Backlog(long records, long bytes, boolean produceWhileDraining) {}

    public boolean readOnly() {
        return producers.count() == 0;
    }

    public boolean producesInWindow() {
        return !readOnly() && (backlog == null || backlog.produceWhileDraining());
    }

    /** True where the window closes once the consumers have read what was there when it opened. */
    public boolean endsWhenRead() {
        return endsWhenRead(producers, consumers, backlog);
    }

    private static boolean endsWhenRead(ProducerPlan producers, ConsumerPlan consumers, @Nullable Backlog backlog) {
        return backlog != null || (producers.count() == 0 && consumers.startFrom() == StartFrom.Earliest);
    }

    /** True where the window's planned length is only a deadline. */
    public boolean hasDeadline() {
        return hasDeadline(producers, consumers, backlog);
    }

    /** The same, for a step that has no timeline yet. */
    public static boolean hasDeadline(ProducerPlan producers, ConsumerPlan consumers, @Nullable Backlog backlog) {
        return endsWhenRead(producers, consumers, backlog) || producers.records() != null;
    }

    /** True if its consumers join groups that Kafka knows of. The Batch engine's are groups only in the accounts. */
    public boolean hasGroups() {
        return engine == EngineKind.Client && consumers.groups() > 0;
    }

    /** What the step makes in Kafka and must delete again. */
    public KafkaObjects disposable() {
        return new KafkaObjects(
                topics.owned() && !topics.keep() ? topics.names() : List.of(),
                hasGroups() ? consumers.groupNames() : List.of());
    }
}
