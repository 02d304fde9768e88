package io.kafkabench.worker.engine;

import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.core.plan.RateCurve;
import io.kafkabench.worker.pacing.Workload;
import io.kafkabench.worker.payload.Stamp;
import io.kafkabench.worker.tally.ConsumerTally;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/** Where one consumer's records go: reads their stamps, spends their processing time and keeps the accounts. Not thread-safe. */
public final class Intake {
    private final StepContext step;
    private final ConsumerTally tally;
    private final Cues cues;
    private final Stamp stamp;
    private final RateCurve curve;
    private final Workload work = new Workload(System::nanoTime, LockSupport::parkNanos);
    private final long[] processingNanos;
    private final long[] starts;

    /** In a read-only test from Earliest, where each partition ends. */
    private final long[] limits;

    private final boolean readOnly;
    private final boolean slow;

    Intake(StepContext step, ConsumerTally tally, Cues cues) {
        StepPlan plan = step.plan();
        this.step = step;
        this.tally = tally;
        this.cues = cues;
        this.stamp = new Stamp(plan.tag(), plan.producers().count());
        this.curve = new RateCurve(plan.timeline());
        this.processingNanos = plan.timeline().spans().stream()
                .mapToLong(span -> span.processingTime().toNanos())
                .toArray();
        this.slow = Arrays.stream(processingNanos).anyMatch(nanos -> nanos > 0);
        this.readOnly = plan.readOnly();
        this.starts = step.layout().starts().stream().mapToLong(Long::longValue).toArray();
        this.limits = step.layout().ends().stream()
                .mapToLong(end -> readOnly && plan.endsWhenRead() ? end : Long.MAX_VALUE)
                .toArray();
    }

    /** False before the window of a test that times a drain, and after the accounts are closed. */
    public boolean open() {
        return !cues.frozen && !(step.plan().endsWhenRead() && step.time().now() < 0);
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

    public Stamp stamp() {
        return stamp;
    }

    public ConsumerTally tally() {
        return tally;
    }

    /** Where to read a newly assigned partition from, if its group has committed nothing. */
    public long resumeAt(int partition) {
        return Math.max(starts[partition], tally.position(partition));
    }

    /**
     * Moves a position that is not in the log to the log's start, as {@code auto.offset.reset=earliest} does, and counts
     * the records that were removed unread.
     */
    public void resetTo(int partition, long logStart) {
        tally.skipRemoved(partition, Math.min(limits[partition], Math.max(logStart, starts[partition])));
    }

    public long limit(int partition) {
        return limits[partition];
    }

    /** Spends one record's processing time, and returns the time after it. */
    public long process(long now) {
        long nanos = processingNanos[curve.spanAt(now)];
        if (nanos > 0) {
            work.spend(nanos);
        }
        return step.time().now();
    }
}
