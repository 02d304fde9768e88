package io.kafkabench.worker.load;

import io.kafkabench.core.plan.RateCurve;
import io.kafkabench.core.plan.WindowEnd;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.stats.ConsumerStats;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/** Where one consumer's records go: reads their stamps, spends their processing time and keeps the accounts. Not thread-safe. */
public final class RecordHandler {
    private final LoadContext step;
    private final ConsumerStats stats;
    private final ClientCommands commands;
    private final TrackingId trackingId;
    private final RateCurve curve;
    private final ProcessingDelay work = new ProcessingDelay(System::nanoTime, LockSupport::parkNanos);
    private final long[] processingNanos;
    private final long[] starts;

    /** In a read-only test from Earliest, where each partition ends. */
    private final long[] limits;

    private final boolean readOnly;
    private final boolean slow;

    RecordHandler(LoadContext step, ConsumerStats stats, ClientCommands commands) {
        Workload workload = step.workload();
        this.step = step;
        this.stats = stats;
        this.commands = commands;
        this.trackingId = new TrackingId(workload.tag(), workload.producers().count());
        this.curve = new RateCurve(workload.timeline());
        this.processingNanos = workload.timeline().spans().stream()
                .mapToLong(span -> span.processingTime().toNanos())
                .toArray();
        this.slow = Arrays.stream(processingNanos).anyMatch(nanos -> nanos > 0);
        this.readOnly = !workload.hasProducers();
        this.starts = step.layout().starts().stream().mapToLong(Long::longValue).toArray();
        this.limits = step.layout().ends().stream()
                .mapToLong(end -> workload.end() instanceof WindowEnd.TopicsRead ? end : Long.MAX_VALUE)
                .toArray();
    }

    /** False before the window of a test that times a drain, and after the accounts are closed. */
    public boolean open() {
        return !commands.frozen
                && !(step.workload().end() instanceof WindowEnd.WhenRead
                        && step.time().now() < 0);
    }

    public boolean started() {
        return step.time().started();
    }

    /** True if records take time, so each must be taken up by itself. */
    public boolean slow() {
        return slow;
    }

    public boolean readOnly() {
        return readOnly;
    }

    public TrackingId trackingId() {
        return trackingId;
    }

    public ConsumerStats stats() {
        return stats;
    }

    /** Where to read a newly assigned partition from, if its group has committed nothing. */
    public long resumeAt(int partition) {
        return Math.max(starts[partition], stats.position(partition));
    }

    /**
     * Moves a position that is not in the log to the log's start, as {@code auto.offset.reset=earliest} does, and counts
     * the records that were removed unread.
     */
    public void resetTo(int partition, long logStart) {
        stats.skipRemoved(partition, Math.min(limits[partition], Math.max(logStart, starts[partition])));
    }

    public long limit(int partition) {
        return limits[partition];
    }

    /** Spends one record's processing time, and returns the time after it. */
    public long process(long now) {
        long nanos = processingNanos[curve.spanAt(now)];
        if (nanos > 0) {
            work.apply(nanos);
        }
        return step.time().now();
    }
}
