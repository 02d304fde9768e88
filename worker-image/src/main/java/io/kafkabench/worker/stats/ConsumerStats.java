package io.kafkabench.worker.stats;

import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.DeliverySketch;
import io.kafkabench.protocol.report.DisruptionEffects;
import io.kafkabench.protocol.report.SequenceIndex;
import io.kafkabench.protocol.report.SequenceSet;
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
    final AtomicLong redelivered = new AtomicLong();

    /** It stays empty if records may change their partition or their order. */
    final SequenceIndex received;

    final @Nullable DeliverySketch sketch;
    final long[] counted;
    final boolean[] atEnd;
    final boolean[] settled;
    long outOfOrder;
    long duplicated;
    long lastDue = Long.MIN_VALUE;

    /** It is set before the consumer starts, and only in a step with disruptions. */
    @Nullable
    DisruptionLog log;

    /** Counts the records that it processed and was killed before committing, which are lag again. */
    final AtomicLong uncommitted = new AtomicLong();

    /** Says which partitions it has read since it last got them. It is set only if its group is disrupted. */
    private boolean @Nullable [] reading;

    private final long[] positions;
    private final boolean numbersByPartition;

    /** Where KafkaProducer chooses the partitions: the number after the highest so far, by partition and then producer. */
    private final long @Nullable [][] ends;

    private final int producers;
    private final boolean replays;
    private final RateCurve curve;
    private volatile long windowEnd;

    ConsumerStats(Workload workload, int group, int partitions, int spareRanges, int sketchWidth) {
        this.sketch = sketchWidth == 0 ? null : new DeliverySketch(sketchWidth);
        this.numbersByPartition = workload.numbersByPartition();
        this.ends = workload.reading().keepsOrder() && !numbersByPartition ? new long[partitions][] : null;
        this.producers = workload.trackedProducers();
        this.replays = workload.end() instanceof WindowEnd.Replay;
        this.group = group;
        this.windowEnd = workload.timeline().window().toNanos();
        this.curve = new RateCurve(workload.timeline());
        this.endToEnd = new PhaseLatencies(curve.spans());
        this.dueInPhase = Stream.generate(Counter::new).limit(curve.spans()).toArray(Counter[]::new);
        this.settled = new boolean[partitions];
        this.received = new SequenceIndex(partitions, workload.trackedProducers(), spareRanges);
        this.counted = new long[partitions];
        this.atEnd = new boolean[partitions];
        this.positions = new long[partitions];
        Arrays.fill(positions, UNREAD);
    }

    /** Counts a range of one producer's consecutive records, received at {@code now}. Duplicates count only once. */
    public void received(int partition, int producer, long sequence, int records, long bytes, long dueTime, long now) {
        if (reading != null && !reading[partition]) {
            reading[partition] = true;
            handover(partition, positions[partition] - 1, dueTime, now);
        }
        if (ProducerStats.isTracked(dueTime)) {
            if (numbersByPartition && !isNew(partition, producer, sequence, records, now)) {
                return;
            }
            if (ends != null) {
                checkOrder(ends, partition, producer, sequence, records);
            }
            if (sketch != null) {
                sketch.add(producer, sequence, records);
                lastDue = Math.max(lastDue, dueTime);
            }
            due.add(records, bytes);
            counted[partition] += records;
        }
        if (replays) {
            // The time since a replayed record was due is only its age.
            dueInPhase[curve.spanAt(now)].add(ProducerStats.isTracked(dueTime) ? records : 0, 0);
        } else if (dueTime >= 0) {
            int phase = curve.spanAt(dueTime);
            endToEnd.of(phase).record(now - dueTime, records);
            dueInPhase[phase].add(records, bytes);
            if (now < dueTime) {
                negativeSamples.addAndGet(records);
            }
        }
        complete(records, bytes, now);
    }

    /** A repeated record also counts as out of order here. The merge takes the repeats off, which the sketch shows. */
    private void checkOrder(long[][] ends, int partition, int producer, long sequence, int records) {
        if (ends[partition] == null) {
            ends[partition] = new long[producers];
        }
        outOfOrder += sequence < ends[partition][producer] ? records : 0;
        ends[partition][producer] = Math.max(ends[partition][producer], sequence + records);
    }

    private boolean isNew(int partition, int producer, long sequence, int records, long now) {
        if (log != null
                && sketch == null
                && sequence > received.stream(partition, producer).end()) {
            log.gap(new DisruptionEffects.Gap(now, group, partition, producer, sequence));
        }
        SequenceSet.Added added = received.add(partition, producer, sequence, records);
        if (added == SequenceSet.Added.InOrder) {
            return true;
        }
        int duplicates = added == SequenceSet.Added.Duplicate ? records : 0;
        duplicated += duplicates;
        outOfOrder += records - duplicates;
        if (log != null) {
            log.repeated(duplicates, records - duplicates, now);
        }
        return duplicates == 0;
    }

    /** Makes it record when it begins and stops to read each partition. */
    public void followHandovers() {
        reading = new boolean[positions.length];
    }

    public void stopReading(int partition, long now) {
        if (reading != null) {
            reading[partition] = false;
            handover(partition, positions[partition], null, now);
        }
    }

    private void handover(int partition, long offset, @Nullable Long due, long now) {
        if (log != null && now >= 0) {
            log.handover(new DisruptionEffects.Handover(now, group, partition, offset, due));
        }
    }

    public void sawGeneration(int id, long now) {
        if (log != null) {
            log.generation(new DisruptionEffects.Generation(now, group, id));
        }
    }

    public void killedBeforeCommitOf(int partition, long committed) {
        uncommitted.addAndGet(Math.max(0, positions[partition] - committed));
    }

    /** Counts a record that a share group had delivered before. */
    public void redelivered(long dueTime) {
        redelivered.addAndGet(ProducerStats.isTracked(dueTime) ? 1 : 0);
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
        removed(Math.max(0, offset - positions[partition]));
        positions[partition] = offset;
    }

    public void removed(long records) {
        removedRecords.addAndGet(records);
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
