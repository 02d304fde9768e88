package io.kafkabench.worker.stats;

import io.kafkabench.protocol.WorkerMetrics;
import java.util.concurrent.atomic.AtomicLong;

/** Records and bytes, added up by one thread and read by any. */
final class Counter {
    private final AtomicLong records = new AtomicLong();
    private final AtomicLong bytes = new AtomicLong();

    void add(long moreRecords, long moreBytes) {
        bytes.setRelease(bytes.getPlain() + moreBytes);
        records.setRelease(records.getPlain() + moreRecords);
    }

    /** Empties this counter into another. The caller must be the one that adds to both. */
    void moveTo(Counter other) {
        other.add(records(), bytes.getAcquire());
        add(-records(), -bytes.getAcquire());
    }

    long records() {
        return records.getAcquire();
    }

    WorkerMetrics.Count count() {
        return new WorkerMetrics.Count(records(), bytes.getAcquire());
    }
}
