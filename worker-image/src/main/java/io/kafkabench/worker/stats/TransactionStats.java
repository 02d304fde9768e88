package io.kafkabench.worker.stats;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.worker.records.TrackingId;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Holds the statistics of a producer's open transaction, which count only once it has committed. Its size does not grow
 * with the transaction's length. It can be reused after a commit, but not after an abort.
 */
public final class TransactionStats {
    private final ProducerStats producer;
    private final AckedRecords written;
    private final AtomicLong failed = new AtomicLong();
    private final AtomicReference<@Nullable SendFailure> firstFailure = new AtomicReference<>();
    private long records;
    private long windowRecords;
    private long backlogRecords;
    private long firstDue;
    private long lastDue;
    private long lastSentAt;

    TransactionStats(ProducerStats producer, AckedRecords written) {
        this.producer = producer;
        this.written = written;
    }

    /** Only the sending thread may call this. */
    public void sent(long due, long sentAt) {
        records++;
        backlogRecords += due == TrackingId.BACKLOG ? 1 : 0;
        if (due >= 0) {
            firstDue = windowRecords++ == 0 ? due : firstDue;
            lastDue = due;
            lastSentAt = sentAt;
        }
    }

    /** Only the thread that handles Kafka's responses may call this. */
    public void acknowledged(int partition, long sequence, int bytes, long due, long sentAt, long now, long end) {
        producer.stalls.acknowledged(partition, due, sentAt, now);
        producer.brokers.acknowledged(partition, 1, bytes, due, 0, sentAt, now);
        written.add(partition, sequence, 1, bytes, due, 0, sentAt, 0, now, end);
    }

    public void failed(int partition, long sentAt, long now, SendFailure failure) {
        if (failure.kind() != SendFailure.Kind.Refused) {
            producer.stalls.failed(partition, sentAt, now);
        }
        firstFailure.compareAndSet(null, failure);
        failed.incrementAndGet();
    }

    public boolean isEmpty() {
        return records == 0;
    }

    public boolean hasFailures() {
        return failed.get() > 0;
    }

    public long pending() {
        return records - written.total.records() - failed.get();
    }

    public void committed(long began, long ended) {
        noteWait(began, ended);
        if (began >= 0) {
            producer.commits.record(ended - began, 1);
        }
        written.moveTo(producer.acked);
        records = 0;
        windowRecords = 0;
        backlogRecords = 0;
    }

    /** Counts every record as failed, with the cause of the first failed send, or else that of the failed commit. */
    public void aborted(long began, long ended, SendFailure ofCommit) {
        noteWait(began, ended);
        SendFailure failure = requireNonNullElse(firstFailure.get(), ofCommit);
        double spacing = (double) (lastDue - firstDue) / Math.max(1, windowRecords - 1);
        producer.countFailed(windowRecords, firstDue, spacing, lastSentAt, ended, failure);
        producer.countFailed(backlogRecords, TrackingId.BACKLOG, 0, 0, ended, failure);
        producer.countFailed(records - windowRecords - backlogRecords, -1, 0, 0, ended, failure);
    }

    private void noteWait(long began, long ended) {
        producer.stalls.stalled(Math.max(began, written.lastAcknowledgement.getAcquire()), ended);
    }
}
