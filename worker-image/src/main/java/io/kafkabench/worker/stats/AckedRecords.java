package io.kafkabench.worker.stats;

import static java.util.Objects.requireNonNull;

import io.kafkabench.protocol.plan.RateCurve;
import io.kafkabench.protocol.report.SequenceSet;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the counts, latencies and sequence numbers of acknowledged records. Its size does not grow with their number.
 * One thread adds records, and any thread may read the counters.
 */
final class AckedRecords {
    final PhaseLatencies fromDue;
    final LatencyRecorder fromSend = new LatencyRecorder();

    /** Counts all records, including those of the warm-up and the backlog. */
    final Counter total = new Counter();

    /** Counts the records of the window, by the phase in which they were due. */
    final Counter[] dueInPhase;

    final Counter duringWindow = new Counter();
    final AtomicLong lastAcknowledgement = new AtomicLong();

    /** The acknowledged sequence numbers of each partition. */
    final SequenceSet[] sequences;

    final long[] ends;

    /** If it is set, before any record is added, it takes the place of {@code sequences}. */
    @Nullable
    ProducerSketch sketch;

    private final RateCurve curve;
    private final BitSet partitionsUsed = new BitSet();
    private int spareRanges;

    AckedRecords(RateCurve curve, int partitions, int spareRanges) {
        this.curve = curve;
        this.spareRanges = spareRanges;
        this.fromDue = new PhaseLatencies(curve.spans());
        this.dueInPhase = Stream.generate(Counter::new).limit(curve.spans()).toArray(Counter[]::new);
        this.sequences = Stream.generate(SequenceSet::new).limit(partitions).toArray(SequenceSet[]::new);
        this.ends = new long[partitions];
    }

    void add(
            int partition,
            long sequence,
            int records,
            long bytes,
            long due,
            double spacing,
            long sentAt,
            double sentSpacing,
            long now,
            long end) {
        partitionsUsed.set(partition);
        ends[partition] = Math.max(ends[partition], end);
        if (ProducerStats.isTracked(due)) {
            addSequences(partition, sequence, records);
        }
        if (due >= 0) {
            int phase = curve.spanAt(due);
            fromDue.of(phase).recordSpread(now - due, spacing, records);
            fromSend.recordSpread(now - sentAt, sentSpacing, records);
            dueInPhase[phase].add(records, bytes);
        }
        if (now >= 0 && now < curve.end()) {
            duringWindow.add(records, bytes);
        }
        lastAcknowledgement.setRelease(now);
        total.add(records, bytes);
    }

    /** Moves everything into {@code other}. No thread may add to either of them meanwhile. */
    void moveTo(AckedRecords other) {
        partitionsUsed.stream().forEach(partition -> {
            other.ends[partition] = Math.max(other.ends[partition], ends[partition]);
            sequences[partition].forEachRange((start, end) -> other.addSequences(partition, start, end - start));
            sequences[partition] = new SequenceSet();
        });
        partitionsUsed.clear();
        if (sketch != null) {
            sketch.moveTo(requireNonNull(other.sketch));
        }
        fromDue.moveTo(other.fromDue);
        fromSend.moveTo(other.fromSend);
        for (int phase = 0; phase < dueInPhase.length; phase++) {
            dueInPhase[phase].moveTo(other.dueInPhase[phase]);
        }
        duringWindow.moveTo(other.duringWindow);
        other.lastAcknowledgement.setRelease(lastAcknowledgement.getAcquire());
        total.moveTo(other.total);
    }

    private void addSequences(int partition, long first, long records) {
        if (sketch != null) {
            sketch.add(partition, first, records);
            return;
        }
        SequenceSet set = sequences[partition];
        int ranges = Math.max(1, set.ranges());
        set.addRange(first, records, spareRanges > 0);
        spareRanges -= set.ranges() - ranges;
    }
}
