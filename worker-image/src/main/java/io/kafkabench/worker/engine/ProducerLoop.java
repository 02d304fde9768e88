package io.kafkabench.worker.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.plan.Shares;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.core.plan.RateCurve;
import io.kafkabench.worker.clock.StepTime;
import io.kafkabench.worker.pacing.Pacer;
import io.kafkabench.worker.payload.Stamp;
import io.kafkabench.worker.tally.ProducerTally;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One producer's thread: the backlog, then the warm-up and the window by its {@link Pacer}, within its share of the step's limits. */
final class ProducerLoop {
    /** Overdue records are still sent for this long after the window closes, so that a late wake-up costs none. */
    private static final long GRACE_NANOS = 1_000_000_000;

    private static final long MAX_IDLE_NANOS = 20_000_000;
    private static final long CREDIT_WAIT_NANOS = 2_000_000;

    volatile boolean connected;
    volatile boolean filled;
    volatile boolean starved;
    volatile long pausedNanos;
    volatile Figures.Stop stop = Figures.Stop.Time;

    /** When it sent its last record; absent until then. */
    volatile @Nullable Long stoppedAt;

    volatile boolean answered;

    final ProducerTally tally;
    final RecordWriter writer;

    private final StepPlan plan;
    private final StepTime time;
    private final Cues cues;
    private final int index;
    private final int producers;
    private final int largest;
    private final long byteShare;
    private final long windowEnd;
    private volatile long nextSlot;

    ProducerLoop(StepContext step, int index, ProducerTally tally, RecordWriter writer, Cues cues) {
        this.plan = step.plan();
        this.time = step.time();
        this.index = index;
        this.tally = tally;
        this.writer = writer;
        this.cues = cues;
        this.producers = plan.producers().count();
        this.largest = requireNonNull(step.payloads()).largest();
        // Shares of whole records go to the same producers that the pacer gives the odd records to.
        this.byteShare = Shares.of(plan.maxBytes() / largest, index, producers) * largest;
        this.windowEnd = plan.timeline().window().toNanos();
    }

    void run() {
        writer.connect();
        connected = true;
        boolean withinLimit = true;
        if (plan.backlog() != null && await(() -> cues.fill)) {
            withinLimit = fill(plan.backlog());
            writer.flush();
            filled = true;
        }
        if (!withinLimit) {
            stop = Figures.Stop.ByteLimit;
        } else if (plan.producesInWindow() && await(time::started)) {
            produce();
        } else {
            stop = Figures.Stop.Count;
        }
        stoppedAt = time.now();
        writer.flush();
        answered = true;
    }

    /** Where this producer's part of the window ends. */
    long end() {
        return stop == Figures.Stop.Time ? windowEnd : Math.max(tally.lastAcknowledgement() + 1, nextSlot);
    }

    /** False if the limit on bytes cut the backlog short. */
    private boolean fill(StepPlan.Backlog backlog) {
        long records = Shares.of(backlog.records(), index, producers);
        long bytes = Shares.of(backlog.bytes(), index, producers);
        while (!cues.halt
                && tally.issuedRecords() < records
                && tally.issuedBytes() < bytes
                && tally.failedEver() == 0) {
            long room = (byteShare - tally.issuedBytes()) / largest;
            if (room <= 0) {
                return false;
            }
            long wanted =
                    Math.min(records - tally.issuedRecords(), Math.max(1, (bytes - tally.issuedBytes()) / largest));
            writer.write(Stamp.BACKLOG, 0, Math.min(room, wanted), time.now());
        }
        return true;
    }

    private void produce() {
        Pacer pacer = new Pacer(new RateCurve(plan.timeline()), index, producers);
        long left = Shares.of(requireNonNullElse(plan.producers().records(), Long.MAX_VALUE), index, producers);
        long cutoff =
                windowEnd + Math.min(GRACE_NANOS, plan.timeline().drainTimeout().toNanos() / 2);
        boolean onCredit = plan.producers().backpressure() != null;
        while (left > 0 && !cues.halt) {
            long now = time.now();
            long due = pacer.due(now);
            if (due == Pacer.NEVER || now >= cutoff) {
                break;
            }
            // A flat-out warm-up may spend half of the bytes, so that the window has some left.
            long room = ((due < 0 && pacer.unlimited() ? byteShare / 2 : byteShare) - tally.issuedBytes()) / largest;
            long credit = onCredit
                    ? Shares.of(cues.allowance.getAsLong(), index, producers)
                            - tally.issuedRecords()
                            + tally.failedEver()
                    : Long.MAX_VALUE;
            if (due > now || (room <= 0 && due < 0)) {
                writer.idle(due > now ? Math.min(due - now, MAX_IDLE_NANOS) : Math.min(-now, MAX_IDLE_NANOS));
            } else if (room <= 0) {
                stop = Figures.Stop.ByteLimit;
                return;
            } else if (credit <= 0) {
                awaitCredit(pacer, now);
            } else {
                if (onCredit) {
                    starved = false;
                }
                int taken = writer.write(
                        due,
                        pacer.spacing(),
                        Math.min(Math.min(pacer.dueBy(now), room), Math.min(credit, due < 0 ? Long.MAX_VALUE : left)),
                        now);
                pacer.advance(taken);
                left -= due < 0 ? 0 : taken;
                if (left == 0) {
                    nextSlot = due + (long) (pacer.spacing() * (taken - 1 + 1.0 / producers));
                }
            }
        }
        starved = false;
        if (left == 0 || cues.drainedAt != Pacer.NEVER) {
            stop = Figures.Stop.Count;
        }
        owe(pacer, left);
    }

    /** Under backpressure a record is due when the producer is free to send it, so nothing is owed for a pause. */
    private void awaitCredit(Pacer pacer, long since) {
        starved = true;
        writer.idle(CREDIT_WAIT_NANOS);
        long now = time.now();
        pacer.skipTo(now);
        pausedNanos = pausedNanos + now - since;
    }

    /** Books the records that fell due and were never sent. A drain test ends without notice, so its last moment is not held against it. */
    private void owe(Pacer pacer, long most) {
        long now = time.now();
        long until = Math.min(now, cues.drainedAt - GRACE_NANOS);
        long left = most;
        for (long due = pacer.due(now);
                left > 0 && due >= 0 && due < until && !pacer.unlimited();
                due = pacer.due(now)) {
            long records = Math.min(left, pacer.dueBy(until));
            tally.neverSent(records, due, pacer.spacing(), now);
            pacer.advance(records);
            left -= records;
        }
    }

    /** False if told to halt first. */
    private boolean await(BooleanSupplier cue) {
        while (!cue.getAsBoolean() && !cues.halt) {
            writer.idle(MAX_IDLE_NANOS);
        }
        return !cues.halt;
    }
}
