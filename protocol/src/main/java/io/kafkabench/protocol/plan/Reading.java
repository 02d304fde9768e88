package io.kafkabench.protocol.plan;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.kafkabench.api.spec.SourceSpec;

/** Says how a workload's consumers get their records. */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
@JsonSubTypes({
    @JsonSubTypes.Type(Reading.ConsumerGroup.class),
    @JsonSubTypes.Type(Reading.ShareGroup.class),
    @JsonSubTypes.Type(Reading.Pipeline.class)
})
public sealed interface Reading {
    /** Returns true if one member of each group reads a partition's records in the order in which they were written. */
    default boolean keepsOrder() {
        return false;
    }

    /** Returns true if Kafka keeps a group for the consumers, which the run must then delete. */
    default boolean joinsGroup() {
        return true;
    }

    /** The members divide the partitions. They have read everything once they reach the producers' last offsets. */
    record ConsumerGroup() implements Reading {
        @Override
        public boolean keepsOrder() {
            return true;
        }
    }

    /** The members share the partitions as a queue. They have read everything once Kafka has nothing left to deliver. */
    record ShareGroup(int releasePercent) implements Reading {}

    /** The members read what an application or a mirror made of the records. They have read everything once it falls silent. */
    record Pipeline(SourceSpec source) implements Reading {
        @Override
        public boolean joinsGroup() {
            return false;
        }
    }
}
