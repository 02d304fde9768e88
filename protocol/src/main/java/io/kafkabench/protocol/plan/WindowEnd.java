package io.kafkabench.protocol.plan;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.kafkabench.api.spec.StartFrom;
import org.jspecify.annotations.Nullable;

/** Says what ends a workload's window. Unless the window is timed, its planned length is only a deadline. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
@JsonSubTypes({
    @JsonSubTypes.Type(WindowEnd.TimedLoad.class),
    @JsonSubTypes.Type(WindowEnd.TimedRead.class),
    @JsonSubTypes.Type(WindowEnd.RecordsSent.class),
    @JsonSubTypes.Type(WindowEnd.TopicsRead.class),
    @JsonSubTypes.Type(WindowEnd.BacklogRead.class),
    @JsonSubTypes.Type(WindowEnd.CaughtUp.class),
    @JsonSubTypes.Type(WindowEnd.Replay.class)
})
public sealed interface WindowEnd {
    /** The window lasts for its planned length. */
    sealed interface Timed extends WindowEnd {}

    /** The consumers start when the window opens, and it ends once they have read the records waiting for them. */
    sealed interface WhenRead extends WindowEnd {}

    /** The producers write during the window. */
    sealed interface UnderLoad extends WindowEnd {}

    /** The producers write a backlog before the window opens. */
    sealed interface AfterBacklog extends WhenRead {
        Backlog backlog();
    }

    /** Limits the backlog by records, or by bytes with a record file. The other limit is {@link Long#MAX_VALUE}. */
    record Backlog(long records, long bytes) {}

    /** The producers write for the whole duration. */
    record TimedLoad() implements Timed, UnderLoad {}

    /** The consumers read for the whole duration, while other applications write. */
    record TimedRead() implements Timed {}

    /** The producers stop after this many records. */
    record RecordsSent(long records) implements UnderLoad {}

    /** The consumers read what existing topics held when the step began. */
    record TopicsRead() implements WhenRead {}

    /** The consumers read a backlog while the producers are idle. */
    record BacklogRead(Backlog backlog) implements AfterBacklog {}

    /** The consumers start behind a backlog, and catch up with producers that keep writing. */
    record CaughtUp(Backlog backlog) implements AfterBacklog, UnderLoad {}

    /**
     * The consumers start when the window opens, and read the records of the workload with the index {@code of}, which has
     * this many {@code producers}. If {@code toTheEnd}, that workload ends no later, and they must read all that it writes.
     */
    record Replay(int of, int producers, boolean toTheEnd) implements WindowEnd {}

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
