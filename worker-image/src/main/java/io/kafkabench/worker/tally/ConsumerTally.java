package io.kafkabench.worker.tally;

import io.kafkabench.api.exchange.Ledger;
import io.kafkabench.api.exchange.SequenceSet;
import io.kafkabench.api.plan.StepPlan;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;

/** One consumer's accounts. Its own thread writes them. Counters may be read at any time, and the books once it has stopped counting. */
public final class ConsumerTally {
    private static final long UNREAD = -1;

    final int group;
    final Latencies endToEnd = new Latencies();
    final Counter processed = new Counter();
    final Counter due = new Counter();
    final Counter inWindow = new Counter();
    final AtomicLong lastInWindow = new AtomicLong();
    final AtomicLong negativeSamples = new AtomicLong();
    final Ledger received;
    final long[] counted;
    final boolean[] atEnd;
    long outOfOrder;
    boolean recordsRemoved;

    private final long[] positions;
    private long windowEnd;

    /** Commit markers take up offsets, so a small gap in a transactional log is no sign of removal. */
    private final int markerGap;

    public ConsumerTally(StepPlan plan, int group, int partitions, int spareRanges) {
        this.group = group;
        this.windowEnd = plan.timeline().window().toNanos();
        this.markerGap =
                plan.producers().transaction() == null ? 0 : plan.producers().count();
        this.received = new Ledger(partitions, plan.producers().count(), spareRanges);
        this.counted = new long[partitions];
        this.atEnd = new boolean[partitions];
        this.positions = new long[partitions];
        Arrays.fill(positions, UNREAD);
    }

    /** A run of one producer's records with consecutive sequence numbers, taken up at {@code now}. A record counts the first time only. */
    public void received(int partition, int producer, long sequence, int records, long bytes, long dueTime, long now) {
        if (ProducerTally.booked(dueTime)) {
            SequenceSet.Added added = received.add(partition, producer, sequence, records);
            if (added == SequenceSet.Added.Duplicate) {
                return;
            }
            outOfOrder += added == SequenceSet.Added.OutOfOrder ? records : 0;
            due.add(records, bytes);
            counted[partition] += records;
        }
        if (dueTime >= 0) {
            endToEnd.record(now - dueTime, records);
            if (now < dueTime) {
                negativeSamples.addAndGet(records);
            }
        }
        complete(records, bytes, now);
    }

    /** Records of a read-only test, which count by when they arrive. */
    public void receivedForeign(int partition, int records, long bytes, long now) {
        if (now >= 0 && now < windowEnd) {
            due.add(records, bytes);
            counted[partition] += records;
        }
        complete(records, bytes, now);
    }

    private void complete(int records, long bytes, long now) {
        if (now >= 0 && now < windowEnd) {
            inWindow.add(records, bytes);
            lastInWindow.setRelease(now);
        }
        processed.add(records, bytes);
    }

    /** What it reads from now on counts toward no rate. */
    public void closeWindow(long now) {
        windowEnd = Math.min(windowEnd, now);
    }

    /** The next offset to read, or -1 for a partition that this consumer never had. */
    public long position(int partition) {
        return positions[partition];
    }

    public void seek(int partition, long offset) {
        positions[partition] = offset;
    }

    /** Notes that the offsets from {@code first} up to {@code next} have been read. */
    public void advance(int partition, long first, long next) {
        recordsRemoved |= first - positions[partition] > markerGap;
        positions[partition] = next;
    }

    public void foundAtEnd(int partition) {
        atEnd[partition] = true;
    }
}
