package io.kafkabench.worker.load;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.plan.Shares;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.stats.ProducerStats;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs one producer through the backlog, the warm-up and the window, within its share of the step's limits. */
final class ProducerLoop {
    /** Overdue records are still sent for this long after the window closes, so that a late wake-up drops none. */
    private static final long GRACE_NANOS = 1_000_000_000;

    private static final long MAX_IDLE_NANOS = 20_000_000;
    private static final long ALLOWANCE_WAIT_NANOS = 2_000_000;

    volatile boolean connected;
    volatile boolean filled;
    volatile boolean starved;
    volatile long pausedNanos;
    volatile WorkerMetrics.Stop stop = WorkerMetrics.Stop.Time;

    /** When the producer stopped sending, or null until then. */
    volatile @Nullable Long stoppedAt;

    volatile boolean flushed;

    final ProducerStats stats;
    final RecordWriter writer;

    private final Workload workload;
    private final StepTime time;
    private final ClientCommands commands;
    private final WakeUps wakeUps;
    private final int index;
    private final int producers;
    private final int largest;
    private final long byteShare;
    private final long windowEnd;
    private final Pacer pacer;
    private final boolean hasBackpressure;
    private volatile long dueAfterLastRecord;

    /** How many more records of the window this producer may send. */
    private long left;

    /** The time after which no record is sent, however overdue. */
    private long cutoff;

    /** Once the producer is told to stop, records that are due after this time are not sent. */
    private long stopAt = Pacer.NEVER;

    ProducerLoop(LoadContext step, int index, ProducerStats stats, RecordWriter writer, ClientCommands commands) {
        this.workload = step.workload();
        this.time = step.time();
        this.index = index;
        this.stats = stats;
        this.writer = writer;
        this.commands = commands;
        this.producers = workload.producers().count();
        this.largest = requireNonNull(step.payloads()).largest();
        ClientConfig config = ClientConfig.effective(step.settings().effective().producer(workload));
        this.wakeUps = new WakeUps(config.number("linger.ms", 0), config.batchSize() / (double) largest);
        // Share the limit in whole records, so that any remainder goes to the same producers as in the pacer.
        this.byteShare = Shares.of(workload.maxBytes() / largest, index, producers) * largest;
        this.windowEnd = workload.timeline().window().toNanos();
        this.pacer = new Pacer(new RateCurve(workload.timeline()), index, producers);
        this.hasBackpressure = workload.producers().backpressure() != null;
        this.left = Shares.of(requireNonNullElse(workload.producers().records(), Long.MAX_VALUE), index, producers);
        this.cutoff = windowEnd
                + Math.min(GRACE_NANOS, workload.timeline().drainTimeout().toNanos() / 2);
    }

    void run() {
        writer.connect();
        connected = true;
        boolean withinLimit = true;
        if (workload.backlog() != null && await(() -> commands.writeBacklog)) {
            withinLimit = fill(workload.backlog());
            writer.flush();
            filled = true;
        }
        if (!withinLimit) {
            stop = WorkerMetrics.Stop.ByteLimit;
        } else if (workload.end() instanceof WindowEnd.UnderLoad && await(time::started)) {
            produce();
        } else {
            stop = WorkerMetrics.Stop.Count;
        }
        stoppedAt = time.now();
        writer.flush();
        flushed = true;
    }

    /** Returns the time at which this producer's part of the window ends. */
    long end() {
        return stop == WorkerMetrics.Stop.Time
                ? windowEnd
                : Math.max(stats.lastAcknowledgement() + 1, dueAfterLastRecord);
    }

    /** Writes this producer's share of the backlog. Returns false if the byte limit cut it short. */
    private boolean fill(WindowEnd.Backlog backlog) {
        long records = Shares.of(backlog.records(), index, producers);
        long bytes = Shares.of(backlog.bytes(), index, producers);
        while (!commands.stop
                && stats.sentRecords() < records
                && stats.sentBytes() < bytes
                && stats.failedTotal() == 0) {
            long room = (byteShare - stats.sentBytes()) / largest;
            if (room <= 0) {
                return false;
            }
            long wanted = Math.min(records - stats.sentRecords(), Math.max(1, (bytes - stats.sentBytes()) / largest));
            writer.write(TrackingId.BACKLOG, 0, Math.min(room, wanted), time.now());
        }
        return true;
    }

    private void produce() {
        boolean slept = false;
        while (left > 0) {
            long now = time.now();
            long due = pacer.due(wakeUps.pacerTime(now));
            if (commands.stop && stopAt == Pacer.NEVER) {
                // A producer that was asleep by choice still sends the records that fell due meanwhile.
                stopAt = Math.min(now, commands.backlogTestEnd);
                cutoff = Math.min(cutoff, slept ? now + MAX_IDLE_NANOS : now);
                wakeUps.wakeBy(now);
            }
            if (due == Pacer.NEVER || now >= cutoff || due > stopAt) {
                break;
            }
            if (stopAt == Pacer.NEVER && wakeUps.caughtUp(due, now)) {
                wakeUps.plan(due, starved ? 0 : pacer.spacing(), slack(due), now);
            }
            slept = wakeUps.next() > now;
            if (slept) {
                writer.idle(Math.min(wakeUps.next() - now, MAX_IDLE_NANOS));
            } else if (!sendWithinLimits(due, now)) {
                stop = WorkerMetrics.Stop.ByteLimit;
                return;
            }
        }
        starved = false;
        if (left == 0 || commands.backlogTestEnd != Pacer.NEVER) {
            stop = WorkerMetrics.Stop.Count;
        }
        recordUnsent();
    }

    /** The writer's slack holds only for this rate, and backpressure must see each record when it is due. */
    private long slack(long due) {
        return pacer.unlimited() || hasBackpressure
                ? 0
                : Math.min(writer.slack(due, pacer.spacing()), pacer.lastDue(recordsLeft(due)) - due);
    }

    /** The warm-up's records do not count toward {@code producers.records}. */
    private long recordsLeft(long due) {
        return due < 0 ? Long.MAX_VALUE : left;
    }

    /** Sends the records that are due, or waits until it may. Returns false if the byte limit ends the window. */
    private boolean sendWithinLimits(long due, long now) {
        // A warm-up at an Unlimited rate may use only half of the byte limit, so that the window has some left.
        long room = ((due < 0 && pacer.unlimited() ? byteShare / 2 : byteShare) - stats.sentBytes()) / largest;
        long allowed = hasBackpressure
                ? Shares.of(commands.allowance.getAsLong(), index, producers)
                        - stats.sentRecords()
                        + stats.failedTotal()
                : Long.MAX_VALUE;
        if (room <= 0 && due < 0) {
            writer.idle(Math.min(-now, MAX_IDLE_NANOS));
        } else if (room <= 0) {
            return false;
        } else if (allowed <= 0) {
            awaitAllowance(now);
        } else {
            if (hasBackpressure) {
                starved = false;
            }
            int taken = write(due, Math.min(room, Math.min(allowed, recordsLeft(due))), now);
            pacer.advance(taken);
            left -= due < 0 ? 0 : taken;
            if (left == 0) {
                dueAfterLastRecord = due + (long) (pacer.spacing() * (taken - 1 + 1.0 / producers));
            }
        }
        return true;
    }

    private int write(long due, long most, long now) {
        if (wakeUps.deferring() && due <= wakeUps.next()) {
            long delay = now - wakeUps.next();
            int taken =
                    writer.writeDeferred(due, pacer.spacing(), Math.min(pacer.dueBy(wakeUps.next()), most), delay, now);
            stats.sentLate(taken, due, 0, due + delay);
            return taken;
        }
        int taken = writer.write(due, pacer.spacing(), Math.min(pacer.dueBy(now), most), now);
        if (!pacer.unlimited()) {
            stats.sentLate(taken, due, pacer.spacing(), now);
        }
        return taken;
    }

    /** Waits during backpressure. Records scheduled in the pause are skipped, and do not count as late or unsent. */
    private void awaitAllowance(long since) {
        starved = true;
        writer.idle(ALLOWANCE_WAIT_NANOS);
        long now = time.now();
        pacer.skipTo(now);
        pausedNanos = pausedNanos + now - since;
    }

    /**
     * Counts the scheduled records that were never sent. In a backlog test the last second is ignored, because the
     * producer cannot know when the test will end.
     */
    private void recordUnsent() {
        long now = time.now();
        long until = Math.min(Math.min(now, stopAt), commands.backlogTestEnd - GRACE_NANOS);

        for (long due = pacer.due(now);
                left > 0 && due >= 0 && due < until && !pacer.unlimited();
                due = pacer.due(now)) {
            long records = Math.min(left, pacer.dueBy(until));
            stats.neverSent(records, due, pacer.spacing(), now);
            pacer.advance(records);
            left -= records;
        }
    }

    /** Waits for the command. Returns false if the producer is told to stop. */
    private boolean await(BooleanSupplier command) {
        while (!command.getAsBoolean() && !commands.stop) {
            writer.idle(MAX_IDLE_NANOS);
        }
        return !commands.stop;
    }
}
