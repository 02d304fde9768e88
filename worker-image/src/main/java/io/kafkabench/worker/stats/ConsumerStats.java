package io.kafkabench.worker.stats;

import io.kafkabench.core.plan.RateCurve;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.protocol.SequenceIndex;
import io.kafkabench.protocol.SequenceSet;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** One consumer's accounts. Its own thread writes them. Counters may be read at any time, and the books once it has stopped counting. */
public final class ConsumerStats {
    private static final long UNREAD = -1;

    final int group;
    final PhaseLatencies endToEnd;
    final Counter[] dueInPhase;
    final AtomicLong removedRecords = new AtomicLong();
    final AtomicLong truncatedRecords = new AtomicLong();
    final Counter processed = new Counter();
    final Counter due = new Counter();
    final Counter inWindow = new Counter();
    final AtomicLong lastInWindow = new AtomicLong();
    final AtomicLong negativeSamples = new AtomicLong();
    final SequenceIndex received;
    final long[] counted;
    final boolean[] atEnd;
    final boolean[] settled;
    long outOfOrder;

    private final long[] positions;
    private final RateCurve curve;
    private volatile long windowEnd;

    public ConsumerStats(Workload workload, int group, int partitions, int spareRanges) {
        this.group = group;
        this.windowEnd = workload.timeline().window().toNanos();
        this.curve = new RateCurve(workload.timeline());
        this.endToEnd = new PhaseLatencies(curve.spans());
        this.dueInPhase = Stream.generate(Counter::new).limit(curve.spans()).toArray(Counter[]::new);
        this.settled = new boolean[partitions];
        this.received = new SequenceIndex(partitions, workload.producers().count(), spareRanges);
        this.counted = new long[partitions];
        this.atEnd = new boolean[partitions];
        this.positions = new long[partitions];
        Arrays.fill(positions, UNREAD);
    }

    /** A run of one producer's records with consecutive sequence numbers, taken up at {@code now}. A record counts the first time only. */
    public void received(int partition, int producer, long sequence, int records, long bytes, long dueTime, long now) {
        if (ProducerStats.isTracked(dueTime)) {
            SequenceSet.Added added = received.add(partition, producer, sequence, records);
            if (added == SequenceSet.Added.Duplicate) {
                return;
            }
            outOfOrder += added == SequenceSet.Added.OutOfOrder ? records : 0;
            due.add(records, bytes);
            counted[partition] += records;
        }
        if (dueTime >= 0) {
            int phase = curve.spanAt(dueTime);
            endToEnd.of(phase).record(now - dueTime, records);
            dueInPhase[phase].add(records, bytes);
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
            dueInPhase[curve.spanAt(now)].add(records, bytes);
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
        windowEnd = Math.min(now, windowEnd);
    }

    /** Records that are due from then on belong to another phase. */
    public long nextPhaseAfter(long dueTime) {
        return curve.nextSpanAfter(dueTime);
    }

    /** The next offset to read, or -1 for a partition that this consumer never had. */
    public long position(int partition) {
        return positions[partition];
    }

    public void seek(int partition, long offset) {
        positions[partition] = offset;
    }

    /** The log now starts at {@code offset}, so what lay between the position and there can no longer be read. */
    public void skipRemoved(int partition, long offset) {
        removedRecords.addAndGet(Math.max(0, offset - positions[partition]));
        positions[partition] = offset;
    }

    /** A new leader's log differs from {@code offset} on, so what was read beyond that is no longer in Kafka. */
    public void rewindToTruncation(int partition, long offset) {
        truncatedRecords.addAndGet(Math.max(0, positions[partition] - offset));
        positions[partition] = Math.min(positions[partition], offset);
    }

    public void foundAtEnd(int partition, boolean logSettled) {
        atEnd[partition] = true;
        settled[partition] = logSettled;
    }
}
