package io.kafkabench.core.plan;

import io.kafkabench.api.plan.ConsumerPlan;
import io.kafkabench.api.plan.ProducerPlan;
import io.kafkabench.api.spec.StartFrom;
import org.jspecify.annotations.Nullable;

/** Says what ends a workload's window. Unless that is the clock, the window's planned length is only a deadline. */
public sealed interface WindowEnd {
    /** The window lasts for its planned length. */
    sealed interface Timed extends WindowEnd {}

    /** The window ends when the consumers have read what they were to read. They start only when it opens. */
    sealed interface WhenRead extends WindowEnd {}

    /** The producers write during the window. */
    sealed interface UnderLoad extends WindowEnd {}

    /** The producers write a backlog before the window opens. */
    sealed interface AfterBacklog extends WhenRead {
        Backlog backlog();
    }

    /** One of the two limits the backlog, and the other is {@link Long#MAX_VALUE}. Bytes do so where record sizes come from a file. */
    record Backlog(long records, long bytes) {}

    /** The producers write for the whole duration. */
    record TimedLoad() implements Timed, UnderLoad {}

    /** The consumers read what others write for the whole duration. */
    record TimedRead() implements Timed {}

    /** The producers stop after this many records. */
    record RecordsSent(long records) implements UnderLoad {}

    /** The consumers read what existing topics held when the step began. */
    record TopicsRead() implements WhenRead {}

    /** The consumers read a backlog while the producers rest. */
    record BacklogRead(Backlog backlog) implements AfterBacklog {}

    /** The consumers start behind a backlog, and catch up with producers that keep writing. */
    record CaughtUp(Backlog backlog) implements AfterBacklog, UnderLoad {}

    static WindowEnd of(
            ProducerPlan producers, ConsumerPlan consumers, @Nullable Backlog backlog, boolean produceWhileDraining) {
        if (producers.count() == 0) {
            return consumers.startFrom() == StartFrom.Earliest ? new TopicsRead() : new TimedRead();
        } else if (backlog != null) {
            return produceWhileDraining ? new CaughtUp(backlog) : new BacklogRead(backlog);
        }
        return producers.records() == null ? new TimedLoad() : new RecordsSent(producers.records());
    }
}
