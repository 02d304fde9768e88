package io.kafkabench.worker.wire;

import java.util.ArrayDeque;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.record.internal.DefaultRecordBatch;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.jspecify.annotations.Nullable;

/** One partition's sealed batches that have no final answer yet, in order, with the numbering that makes their retries idempotent. */
final class Lane {
    private static final long NO_PRODUCER = RecordBatch.NO_PRODUCER_ID;

    final ArrayDeque<OutBatch> batches = new ArrayDeque<>();

    private int inFlight;

    /** Until a batch has been accepted, one goes at a time: a broker takes any first sequence number, so a second could overtake the first. */
    private boolean flowing;

    private boolean renumber;
    private long retryAt;
    private long producerId = NO_PRODUCER;
    private short epoch;
    private int nextSequence;

    int unsent() {
        return batches.size() - inFlight;
    }

    /** The batch to send next, if one may go now. */
    @Nullable
    OutBatch next(long nowMs) {
        if (unsent() == 0 || nowMs < retryAt || (inFlight > 0 && !flowing)) {
            return null;
        }
        for (OutBatch batch : batches) {
            if (!batch.inFlight) {
                return batch;
            }
        }
        return null;
    }

    /** True once this lane has used up its epochs, and needs a new producer ID. */
    boolean exhausted(long currentId) {
        return renumber && producerId == currentId && epoch == Short.MAX_VALUE - 1;
    }

    void send(OutBatch batch, long currentId) {
        if (renumber || (producerId == NO_PRODUCER && currentId != NO_PRODUCER)) {
            epoch = producerId == currentId ? (short) (epoch + 1) : 0;
            producerId = currentId;
            nextSequence = 0;
            renumber = false;
            batches.forEach(each -> each.sequence = -1);
        }
        if (batch.sequence < 0 && producerId == NO_PRODUCER) {
            batch.sign(NO_PRODUCER, RecordBatch.NO_PRODUCER_EPOCH, RecordBatch.NO_SEQUENCE);
        } else if (batch.sequence < 0) {
            batch.sign(producerId, epoch, nextSequence);
            nextSequence = DefaultRecordBatch.incrementSequence(nextSequence, batch.count);
        }
        batch.inFlight = true;
        inFlight++;
    }

    void answered(OutBatch batch) {
        batch.inFlight = false;
        inFlight--;
    }

    void accepted(OutBatch batch) {
        batches.remove(batch);
        flowing |= inFlight == 0;
    }

    void replace(OutBatch batch, List<OutBatch> parts) {
        List<OutBatch> all = batches.stream()
                .flatMap(each -> each == batch ? parts.stream() : Stream.of(each))
                .toList();
        batches.clear();
        batches.addAll(all);
    }

    void retryAt(long timeMs) {
        flowing = false;
        retryAt = timeMs;
    }

    /** The broker will never see the number that it expects next, so numbering starts again under a new epoch. */
    void restartNumbering() {
        flowing = false;
        renumber = producerId != NO_PRODUCER;
    }
}
