package io.kafkabench.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lists the records that one worker's producers had acknowledged, and those that its consumers received.
 *
 * @param acknowledged an encoded {@link SequenceIndex} of its producers' acknowledged records
 * @param ackedEnds per partition, the offset after the last acknowledged record or, with acks=0, the log end offset
 * @param recordsRemoved set only by workers that do not count {@link WorkerMetrics.Received#removedRecords}
 */
public record DeliveryReport(
        String acknowledged,
        List<Long> ackedEnds,
        List<GroupDelivery> groups,
        @Nullable Boolean recordsRemoved) {
    /** Holds what one group's consumers on this worker received, and how far they read. */
    public record GroupDelivery(int group, String received, long outOfOrder, List<Position> positions) {}

    /**
     * Holds how far one consumer read in one partition.
     *
     * @param atEnd true if the broker had nothing readable after {@code offset} when the drain ended
     * @param settled true if the leader also had no records after it that were waiting for replication
     */
    public record Position(
            int partition,
            long offset,
            boolean atEnd,
            @Nullable Boolean settled,
            long records) {}
}
