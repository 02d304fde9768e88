package io.kafkabench.worker.engine.batch;

import java.util.ArrayDeque;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.record.internal.DefaultRecordBatch;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.jspecify.annotations.Nullable;

/** Holds one partition's unfinished batches in order, and assigns the sequence numbers that make retries idempotent. */
final class PartitionQueue {
    private static final long NO_PRODUCER = RecordBatch.NO_PRODUCER_ID;

    final ArrayDeque<ProduceBatch> batches = new ArrayDeque<>();

    private int inFlight;

    /**
     * While this is false, only one batch may be in flight. A broker accepts any first sequence number, so a second
     * batch could overtake the first.
     */
    private boolean inOrderConfirmed;

    private boolean renumber;
    private long retryAt;
    private long producerId = NO_PRODUCER;
    private short epoch;
    private int nextSequence;

    int unsent() {
        return batches.size() - inFlight;
    }

    /** Returns the next batch to send, or null if none may be sent now. */
    @Nullable
    ProduceBatch next(long nowMs) {
        if (unsent() == 0 || nowMs < retryAt || (inFlight > 0 && !inOrderConfirmed)) {
            return null;
        }
        for (ProduceBatch batch : batches) {
            if (!batch.inFlight) {
                return batch;
            }
        }
        return null;
    }

    /** Returns true once this partition has used up its producer epochs, and needs a new producer ID. */
    boolean exhausted(long currentId) {
        return renumber && producerId == currentId && epoch == Short.MAX_VALUE - 1;
    }

    void send(ProduceBatch batch, long currentId) {
        if (renumber || (producerId == NO_PRODUCER && currentId != NO_PRODUCER)) {
            epoch = producerId == currentId ? (short) (epoch + 1) : 0;
            producerId = currentId;
            nextSequence = 0;
            renumber = false;
            batches.forEach(each -> each.sequence = -1);
        }
        if (batch.sequence < 0 && producerId == NO_PRODUCER) {
            batch.writeHeader(NO_PRODUCER, RecordBatch.NO_PRODUCER_EPOCH, RecordBatch.NO_SEQUENCE);
        } else if (batch.sequence < 0) {
            batch.writeHeader(producerId, epoch, nextSequence);
            nextSequence = DefaultRecordBatch.incrementSequence(nextSequence, batch.count);
        }
        batch.inFlight = true;
        inFlight++;
    }

    void onResponse(ProduceBatch batch) {
        batch.inFlight = false;
        inFlight--;
    }

    void accepted(ProduceBatch batch) {
        batches.remove(batch);
        inOrderConfirmed |= inFlight == 0;
    }

    void replace(ProduceBatch batch, List<ProduceBatch> parts) {
        List<ProduceBatch> all = batches.stream()
                .flatMap(each -> each == batch ? parts.stream() : Stream.of(each))
                .toList();
        batches.clear();
        batches.addAll(all);
    }

    void retryAt(long timeMs) {
        inOrderConfirmed = false;
        retryAt = timeMs;
    }

    /** Restarts the sequence under a new epoch, for when the broker will never get the number that it expects. */
    void restartNumbering() {
        inOrderConfirmed = false;
        renumber = producerId != NO_PRODUCER;
    }
}
