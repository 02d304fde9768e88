package io.kafkabench.worker.stats;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.FailedSends;
import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.report.DeliverySketch;
import io.kafkabench.protocol.report.SequenceIndex;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.runtime.LogRedactor;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts the outcomes of one producer's records. Only the sending thread may call {@link #recordSent}, and only the thread
 * that handles Kafka's responses may call {@link #acknowledged}. The rest is thread-safe. A range of records is given
 * by the first one's due time and the spacing between them.
 */
public final class ProducerStats {
    private static final int MAX_CAUSES = 10;
    private static final int MAX_MESSAGE = 200;
    private static final int SEND_DELAY_GROUPS = 8;

    final AckedRecords acked;
    final LatencyRecorder commits = new LatencyRecorder();
    final PhaseLatencies sendDelays;

    /** How long the records waited that timed out or were never sent. They are recorded under this object's lock. */
    final PhaseLatencies waitedFromDue;

    final LatencyRecorder waitedFromSend = new LatencyRecorder();
    final Counter issued = new Counter();
    final StallTracker stalls;
    public final BrokerStats brokers;

    private final RateCurve curve;
    private final long[] sequences;
    private final AtomicLong failedTotal = new AtomicLong();
    private final Map<String, FailureCount> failures = new TreeMap<>();
    private long unsent;

    private static final class FailureCount {
        final String firstMessage;
        long records;

        FailureCount(String firstMessage) {
            this.firstMessage = firstMessage;
        }
    }

    public ProducerStats(RateCurve curve, int partitions, int spareRanges) {
        this.curve = curve;
        this.acked = new AckedRecords(curve, partitions, spareRanges);
        this.waitedFromDue = new PhaseLatencies(curve.spans());
        this.sendDelays = new PhaseLatencies(curve.spans());
        this.brokers = new BrokerStats(partitions);
        this.stalls = new StallTracker(partitions);
        this.sequences = new long[partitions];
    }

    /** Call this before the first record is sent. */
    void useSketch(int producer, int width) {
        acked.sketch = new ProducerSketch(producer, sequences.length, width);
        Arrays.setAll(sequences, partition -> (long) partition << DeliverySketch.PARTITION_SHIFT);
    }

    /** Returns true if a record's delivery is verified, which it is for the window and for a backlog. */
    public static boolean isTracked(long dueTime) {
        return dueTime >= 0 || dueTime == TrackingId.BACKLOG;
    }

    /** Counts records as sent, and returns the first one's sequence number. Warm-up records are not numbered. */
    public long recordSent(int partition, long dueTime, int records, long bytes) {
        issued.add(records, bytes);
        long first = sequences[partition];
        if (isTracked(dueTime)) {
            sequences[partition] += records;
        }
        return first;
    }

    /** Records how long after their due times these records were sent. Only the sending thread may call this. */
    public void sentLate(int records, long dueTime, double spacing, long now) {
        if (dueTime >= 0 && records > 0) {
            sendDelays.of(curve.spanAt(dueTime)).recordSpread(now - dueTime, spacing, records, SEND_DELAY_GROUPS);
        }
    }

    /** Counts acknowledged records. {@code end} is the offset after the last one, or 0 if Kafka did not return it. */
    public void acknowledged(
            int partition,
            long sequence,
            int records,
            long bytes,
            long dueTime,
            double spacing,
            long sentAt,
            long now,
            long end) {
        acknowledged(partition, sequence, records, bytes, dueTime, spacing, sentAt, 0, now, end);
    }

    /** Counts acknowledged records that were sent {@code sentSpacing} apart, from {@code sentAt} on. */
    public void acknowledged(
            int partition,
            long sequence,
            int records,
            long bytes,
            long dueTime,
            double spacing,
            long sentAt,
            double sentSpacing,
            long now,
            long end) {
        stalls.acknowledged(partition, dueTime, sentAt, now);
        brokers.acknowledged(
                partition, records, bytes, dueTime, spacing, sentAt + (long) (sentSpacing * (records - 1) / 2), now);
        acked.add(partition, sequence, records, bytes, dueTime, spacing, sentAt, sentSpacing, now, end);
    }

    /** Counts failed records. If it is not known where they were to go, {@code partition} is the number of partitions. */
    public void failed(
            int partition, long records, long dueTime, double spacing, long sentAt, long now, SendFailure failure) {
        if (failure.kind() != SendFailure.Kind.Refused) {
            stalls.failed(partition, sentAt, now);
        }
        countFailed(records, dueTime, spacing, sentAt, now, failure);
    }

    synchronized void countFailed(
            long records, long dueTime, double spacing, long sentAt, long now, SendFailure failure) {
        if (isTracked(dueTime) && records > 0) {
            String cause =
                    failures.size() < MAX_CAUSES || failures.containsKey(failure.cause()) ? failure.cause() : "Other";
            failures.computeIfAbsent(cause, unused -> new FailureCount(failure.message())).records += records;
        }
        if (dueTime >= 0 && records > 0 && failure.kind() == SendFailure.Kind.TimedOut) {
            waitedFromDue.of(curve.spanAt(dueTime)).recordSpread(now - dueTime, spacing, records);
            waitedFromSend.record(now - sentAt, records);
        }
        failedTotal.addAndGet(records);
    }

    /** Counts the sends whose callback never ran as failed. Their times are unknown, so no latency is recorded. */
    public void failUnanswered() {
        countFailed(Math.max(0, pending()), TrackingId.BACKLOG, 0, 0, 0, SendFailure.UNANSWERED);
    }

    public synchronized void neverSent(long records, long firstDue, double spacing, long now) {
        unsent += records;
        waitedFromDue.of(curve.spanAt(firstDue)).recordSpread(now - firstDue, spacing, records);
    }

    /** {@code scattered} is true if a partition's sequence numbers are not consecutive, so that their ranges would grow. */
    public TransactionStats newTransaction(boolean scattered) {
        AckedRecords written = new AckedRecords(curve, sequences.length, Integer.MAX_VALUE);
        written.sketch = scattered ? requireNonNull(acked.sketch).emptyCopy() : null;
        return new TransactionStats(this, written);
    }

    public long sentRecords() {
        return issued.records();
    }

    public long sentBytes() {
        return issued.count().bytes();
    }

    public long failedTotal() {
        return failedTotal.get();
    }

    /** Returns how many records have been acknowledged or have failed. */
    public long completed() {
        return acked.total.records() + failedTotal.get();
    }

    public long pending() {
        return issued.records() - completed();
    }

    public long lastAcknowledgement() {
        return acked.lastAcknowledgement.getAcquire();
    }

    synchronized long unsent() {
        return unsent;
    }

    /** Returns the failures by cause. Redacting here, outside the lock, keeps it off the producer's I/O thread. */
    Map<String, FailedSends> failures() {
        Map<String, FailedSends> counted = new TreeMap<>();
        synchronized (this) {
            failures.forEach((cause, count) -> counted.put(cause, new FailedSends(count.records, count.firstMessage)));
        }
        counted.replaceAll((cause, failure) -> {
            String message = LogRedactor.scrub(failure.message()).replaceFirst("\\.\\s*$", "");
            return new FailedSends(failure.records(), message.substring(0, Math.min(message.length(), MAX_MESSAGE)));
        });
        return counted;
    }

    /** Adds the acknowledged sequence numbers to the index. Call it only after every send has completed. */
    void addTo(SequenceIndex index, int producer) {
        for (int partition = 0; partition < sequences.length; partition++) {
            if (acked.sequences[partition].ranges() > 0) {
                index.stream(partition, producer).addAll(acked.sequences[partition]);
            }
        }
    }
}
