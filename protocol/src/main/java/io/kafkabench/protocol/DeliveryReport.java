package io.kafkabench.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One worker's delivery accounts.
 *
 * @param acknowledged a {@link SequenceIndex} of its producers' records
 * @param ackedEnds for each partition, the offset after its last acknowledged record or, with acks=0, the end of the log
 * @param recordsRemoved set only by workers that do not count {@link WorkerMetrics.Received#removedRecords}
 */
public record DeliveryReport(
        String acknowledged,
        List<Long> ackedEnds,
        List<GroupDelivery> groups,
        @Nullable Boolean recordsRemoved) {
    /** What one group's consumers on this worker received, and how far they read. */
    public record GroupDelivery(int group, String received, long outOfOrder, List<Position> positions) {}

    /**
     * How far one consumer read in one partition.
     *
     * @param atEnd true if the broker had nothing readable after {@code offset} when the drain ended
     * @param settled true if the leader also had nothing there that was waiting for replication
     */
    public record Position(
            int partition,
            long offset,
            boolean atEnd,
            @Nullable Boolean settled,
            long records) {}
}
