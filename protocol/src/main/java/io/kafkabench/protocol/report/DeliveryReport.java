package io.kafkabench.protocol.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lists the records that one worker's producers had acknowledged, and those that its consumers received.
 *
 * @param acknowledged an encoded {@link SequenceIndex} of its producers' acknowledged records
 * @param ackedEnds per partition, the offset after the last acknowledged record or, with acks=0, the log end offset
 * @param sketch set in place of {@code acknowledged} where records are not tracked by partition
 */
public record DeliveryReport(
        String acknowledged,
        List<Long> ackedEnds,
        List<GroupDelivery> groups,

        @Nullable AckedSketch sketch) {
    /** Holds what one group's consumers on this worker received, and how far they read. */
    public record GroupDelivery(
            int group,
            String received,
            long outOfOrder,
            List<Position> positions,
            @Nullable ReceivedSketch sketch) {}

    /**
     * Holds how far one consumer read in one partition.
     *
     * @param atEnd true if the broker had nothing readable after {@code offset} when the drain ended
     * @param settled true if the leader also had no records after it that were waiting for replication
     */
    public record Position(int partition, long offset, boolean atEnd, boolean settled, long records) {}

    /** Holds the acknowledged records as an encoded {@link DeliverySketch}, and how many each partition took. */
    public record AckedSketch(String records, List<Long> byPartition) {}

    /**
     * Holds the received records as an encoded {@link DeliverySketch}.
     *
     * @param duplicated the repeats that a consumer recognized by itself, and left out of the sketch
     * @param exhausted true if the share group or the pipeline had nothing more to deliver to this worker
     * @param lastDueNanos the latest due time of a received record
     */
    public record ReceivedSketch(String records, long duplicated, boolean exhausted, long lastDueNanos) {}
}
