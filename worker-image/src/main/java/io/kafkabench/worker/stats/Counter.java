package io.kafkabench.worker.stats;

import io.kafkabench.protocol.report.WorkerMetrics;
import java.util.concurrent.atomic.AtomicLong;

/** Counts records and bytes. One thread adds to it, and any thread may read it. */
final class Counter {
    private final AtomicLong records = new AtomicLong();
    private final AtomicLong bytes = new AtomicLong();

    void add(long moreRecords, long moreBytes) {
        bytes.setRelease(bytes.getPlain() + moreBytes);
        records.setRelease(records.getPlain() + moreRecords);
    }

    /** Moves the counts into {@code other}. The caller must be the only thread that adds to either. */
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
