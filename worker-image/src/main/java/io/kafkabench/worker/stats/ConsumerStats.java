package io.kafkabench.worker.stats;

import io.kafkabench.core.plan.RateCurve;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.protocol.DisruptionEffects;
import io.kafkabench.protocol.SequenceIndex;
import io.kafkabench.protocol.SequenceSet;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds one consumer's statistics, which only its own thread writes. Counters may be read at any time, but sequence
 * numbers and positions only after the consumer has stopped.
 */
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

    /** It is set before the consumer starts, and only in a step with disruptions. */
    @Nullable
    DisruptionLog log;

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

    /** Counts a range of one producer's consecutive records, received at {@code now}. Duplicates count only once. */
    public void received(int partition, int producer, long sequence, int records, long bytes, long dueTime, long now) {
        if (ProducerStats.isTracked(dueTime)) {
            if (log != null && sequence > received.stream(partition, producer).end()) {
                log.gap(new DisruptionEffects.Gap(now, group, partition, producer, sequence));
            }
            SequenceSet.Added added = received.add(partition, producer, sequence, records);
            if (log != null && added != SequenceSet.Added.InOrder) {
                int duplicates = added == SequenceSet.Added.Duplicate ? records : 0;
                log.repeated(duplicates, records - duplicates, now);
            }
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

    /** Counts records of a read-only test. They have no due time, so they count by when they arrive. */
    public void receivedUntracked(int partition, int records, long bytes, long now) {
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

    /** Ends the window. Records that are read from now on do not count toward throughput. */
    public void closeWindow(long now) {
        windowEnd = Math.min(now, windowEnd);
    }

    /** Returns when the phase after that of {@code dueTime} starts, or {@link Long#MAX_VALUE} if there is none. */
    public long nextPhaseAfter(long dueTime) {
        return curve.nextSpanAfter(dueTime);
    }

    /** Returns the next offset to read, or -1 for a partition that this consumer never had. */
    public long position(int partition) {
        return positions[partition];
    }

    public void seek(int partition, long offset) {
        positions[partition] = offset;
    }

    /** Moves to {@code offset}, where the log now starts, and counts the skipped records as removed. */
    public void skipRemoved(int partition, long offset) {
        removedRecords.addAndGet(Math.max(0, offset - positions[partition]));
        positions[partition] = offset;
    }

    /** Moves back to where a new leader's log diverges, and counts the records read past there as truncated. */
    public void rewindToTruncation(int partition, long offset) {
        truncatedRecords.addAndGet(Math.max(0, positions[partition] - offset));
        positions[partition] = Math.min(positions[partition], offset);
    }

    public void foundAtEnd(int partition, boolean logSettled) {
        atEnd[partition] = true;
        settled[partition] = logSettled;
    }
}
