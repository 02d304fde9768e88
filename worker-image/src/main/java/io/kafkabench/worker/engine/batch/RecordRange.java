package io.kafkabench.worker.engine.batch;

import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.stats.ConsumerStats;
import io.kafkabench.worker.stats.LatencyRecorder;

/**
 * Collects one producer's consecutive records whose latencies the histogram could not tell apart, so that they can be
 * counted in one call. Not thread-safe.
 */
final class RecordRange {
    private final ConsumerStats stats;
    private int partition;
    private int producer;
    private long first;
    private long due;
    private long dueBefore;
    private long receivedAt;
    private int records;
    private long bytes;

    RecordRange(ConsumerStats stats) {
        this.stats = stats;
    }

    /** Adds a record, in a new range if necessary. Call {@link #end} before the partition or {@code now} changes. */
    void add(int from, TrackingId trackingId, int length, long now) {
        if (trackingId.sequence() != first + records
                || trackingId.producer() != producer
                || trackingId.due() < due
                || trackingId.due() >= dueBefore) {
            begin(from, trackingId, now);
        }
        records++;
        bytes += length;
    }

    /** Returns the due time from which records belong to a new range. */
    long dueBefore() {
        return dueBefore;
    }

    /** Adds records that the caller has already found to continue the range. */
    void extend(int more, int length) {
        records += more;
        bytes += (long) more * length;
    }

    private void begin(int from, TrackingId trackingId, long now) {
        end();
        partition = from;
        producer = trackingId.producer();
        first = trackingId.sequence();
        due = trackingId.due();
        // Records from before the window are counted differently, so they never share a range with later ones.
        dueBefore = due < 0
                ? due + 1
                : Math.min(due + LatencyRecorder.resolutionNanos(now - due), stats.nextPhaseAfter(due));
        receivedAt = now;
    }

    void end() {
        if (records > 0) {
            stats.received(partition, producer, first, records, bytes, due, receivedAt);
        }
        dueBefore = Long.MIN_VALUE;
        records = 0;
        bytes = 0;
    }
}
