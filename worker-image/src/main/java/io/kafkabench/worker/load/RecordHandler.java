package io.kafkabench.worker.load;

import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.stats.ConsumerStats;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/** Tells one consumer's reader what to read and where to count it, and applies the processing time. Not thread-safe. */
public final class RecordHandler {
    private final LoadContext step;
    private final ConsumerStats stats;
    private final ClientCommands commands;
    private final TrackingId trackingId;
    private final RateCurve curve;
    private final ProcessingDelay work = new ProcessingDelay(System::nanoTime, LockSupport::parkNanos);
    private final long[] processingNanos;
    private final long[] starts;

    /** The offset at which to stop in each partition. Only a read-only test from Earliest has one. */
    private final long[] limits;

    private final boolean readOnly;
    private final boolean slow;
    private final boolean pipeline;
    private final boolean countsKeys;
    private final boolean countsHeaders;
    private final boolean waitsForWindow;

    RecordHandler(LoadContext step, ConsumerStats stats, ClientCommands commands) {
        Workload workload = step.workload();
        this.step = step;
        this.stats = stats;
        this.commands = commands;
        this.trackingId = new TrackingId(workload.tag(), workload.trackedProducers());
        this.curve = new RateCurve(workload.timeline());
        this.processingNanos = workload.timeline().spans().stream()
                .mapToLong(span -> span.processingTime().toNanos())
                .toArray();
        this.slow = Arrays.stream(processingNanos).anyMatch(nanos -> nanos > 0);
        this.countsKeys = workload.records().countsKeys();
        this.countsHeaders = workload.records().countsHeaders();
        this.pipeline = workload.isPipeline();
        this.readOnly = !workload.tracksRecords();
        this.waitsForWindow =
                workload.end() instanceof WindowEnd.WhenRead || workload.end() instanceof WindowEnd.Replay;
        this.starts = step.layout().starts().stream().mapToLong(Long::longValue).toArray();
        this.limits = step.layout().ends().stream()
                .mapToLong(end -> workload.end() instanceof WindowEnd.TopicsRead ? end : Long.MAX_VALUE)
                .toArray();
    }

    /** Returns false once the consumers are stopped, and before the window of a backlog, a replay or a read from Earliest. */
    public boolean isAccepting() {
        return !commands.stopConsumers && !(waitsForWindow && step.time().now() < 0);
    }

    public boolean started() {
        return step.time().started();
    }

    /** Returns true if records have a processing time, so that each must be handled separately. */
    public boolean hasProcessingTime() {
        return slow;
    }

    public boolean readOnly() {
        return readOnly;
    }

    /** Returns true if an application may have put the tracking ID anywhere in a value. */
    public boolean isPipeline() {
        return pipeline;
    }

    /** Returns true if a record's key counts toward its bytes, as it does for the producers. */
    public boolean countsKeys() {
        return countsKeys;
    }

    public boolean countsHeaders() {
        return countsHeaders;
    }

    public TrackingId trackingId() {
        return trackingId;
    }

    public ConsumerStats stats() {
        return stats;
    }

    /** Returns the offset at which to start a newly assigned partition if the group has committed none. */
    public long resumeAt(int partition) {
        return Math.max(starts[partition], stats.position(partition));
    }

    public long startOf(int partition) {
        return starts[partition];
    }

    /** Moves an out-of-range position to the log start offset, and counts the records that were removed unread. */
    public void resetTo(int partition, long logStart) {
        stats.skipRemoved(partition, Math.min(limits[partition], Math.max(logStart, starts[partition])));
    }

    public long limit(int partition) {
        return limits[partition];
    }

    /** Waits for one record's processing time, and returns the time afterwards. */
    public long process(long now) {
        long nanos = processingNanos[curve.spanAt(now)];
        if (nanos > 0) {
            work.apply(nanos);
        }
        return step.time().now();
    }
}
