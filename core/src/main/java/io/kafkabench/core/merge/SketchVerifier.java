package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.DeliveryReport;
import io.kafkabench.protocol.report.DeliverySketch;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares the acknowledged records with those that each group received, where the workers report them as sketches. */
final class SketchVerifier {
    /** A pipeline has run to the end if it delivered one of about this many last records, or one of the last second. */
    private static final long LAST_RECORDS = 20;

    private static final long SECOND = 1_000_000_000;

    private final Workload workload;
    private final long[] byPartition;
    private final Map<Integer, Receipts> groups = new HashMap<>();
    private @Nullable DeliverySketch acknowledged;
    private long error;
    private long possiblyLost;

    /**
     * Holds what one group lacks, and what it has too often.
     *
     * @param missing the records that will not come, whether lost or removed by compaction
     * @param surplus the arrivals beyond the acknowledged ones that no consumer recognized as repeats
     */
    record Difference(long missing, long lost, long unread, long surplus, long recognizedRepeats) {}

    private static final class Receipts {
        @Nullable
        DeliverySketch records;

        long duplicated;
        boolean anyExhausted;
        boolean allExhausted = true;
        long lastDue = Long.MIN_VALUE;
    }

    SketchVerifier(Workload workload, int partitions) {
        this.workload = workload;
        this.byPartition = new long[partitions];
    }

    void add(DeliveryReport.AckedSketch sketch) {
        acknowledged = sum(acknowledged, sketch.records());
        for (int partition = 0; partition < sketch.byPartition().size(); partition++) {
            byPartition[partition] += sketch.byPartition().get(partition);
        }
    }

    void add(int group, DeliveryReport.ReceivedSketch sketch) {
        Receipts receipts = groups.computeIfAbsent(group, unused -> new Receipts());
        receipts.records = sum(receipts.records, sketch.records());
        receipts.duplicated += sketch.duplicated();
        receipts.anyExhausted |= sketch.exhausted();
        receipts.allExhausted &= sketch.exhausted();
        receipts.lastDue = Math.max(receipts.lastDue, sketch.lastDueNanos());
        // Sketches of different sizes must be refused now, while it is known whose report they are in.
        requireNonNullElse(acknowledged, receipts.records).requireSameSize(receipts.records);
    }

    private static DeliverySketch sum(@Nullable DeliverySketch known, String encoded) {
        return known == null ? DeliverySketch.decode(encoded) : known.add(DeliverySketch.decode(encoded), 1);
    }

    boolean inUse() {
        return acknowledged != null;
    }

    long acknowledged() {
        return requireNonNull(acknowledged).size();
    }

    long[] acknowledgedByPartition() {
        return byPartition.clone();
    }

    /**
     * Returns true if the missing records can no longer come. Kafka says so for a share group. A pipeline must have fallen
     * silent on every worker after it delivered the window's last records, or it may only be slow or stopped.
     */
    boolean exhausted(int group, long windowNanos) {
        Receipts receipts = groups.getOrDefault(group, new Receipts());
        return workload.isShare()
                ? receipts.anyExhausted
                : receipts.allExhausted
                        && receipts.lastDue
                                >= windowNanos
                                        - Math.max(SECOND, windowNanos / Math.max(1, acknowledged()) * LAST_RECORDS);
    }

    /** The two predicates take the partition that a record was written to. */
    Difference compare(int group, IntPredicate atEnd, IntPredicate compacted) {
        Receipts receipts = groups.getOrDefault(group, new Receipts());
        DeliverySketch written = requireNonNull(acknowledged);
        DeliverySketch difference =
                requireNonNullElse(receipts.records, written.minus(written)).minus(written);
        List<DeliverySketch.Range> ranges = difference.ranges().orElse(null);
        if (ranges == null) {
            return unplaced(difference.estimate(), atEnd, compacted, receipts);
        }
        IntPredicate readToTheEnd =
                workload.isPipeline() && onlyLastRecordsLack(ranges, written) ? partition -> false : atEnd;
        long surplus = ranges.stream()
                .filter(range -> range.times() > 0)
                .mapToLong(range -> range.times() * range.records())
                .sum();
        if (workload.kafkaPartitions()) {
            return unplaced(
                    new DeliverySketch.Estimate(surplus - difference.size(), surplus, 0),
                    readToTheEnd,
                    compacted,
                    receipts);
        }
        ToLongFunction<IntPredicate> lacking = where -> ranges.stream()
                .filter(range -> range.times() < 0 && where.test(Math.min(range.partition(), byPartition.length - 1)))
                .mapToLong(range -> -range.times() * range.records())
                .sum();
        return new Difference(
                lacking.applyAsLong(readToTheEnd),
                lacking.applyAsLong(readToTheEnd.and(compacted.negate())),
                lacking.applyAsLong(readToTheEnd.negate()),
                surplus,
                receipts.duplicated);
    }

    /** A pipeline that lacks only the last records of some partitions may have stopped, so nothing shows that it lost them. */
    private static boolean onlyLastRecordsLack(List<DeliverySketch.Range> differences, DeliverySketch written) {
        Set<Long> ends = written.ranges().orElse(List.of()).stream()
                .map(DeliverySketch.Range::end)
                .collect(Collectors.toSet());
        return differences.stream().filter(range -> range.times() < 0).allMatch(range -> ends.contains(range.end()));
    }

    /** Judges missing records whose partitions are not known. They are lost only once every partition has been read. */
    private Difference unplaced(
            DeliverySketch.Estimate estimate, IntPredicate readToTheEnd, IntPredicate compacted, Receipts receipts) {
        error += estimate.error();
        int[] used = IntStream.range(0, byPartition.length)
                .filter(partition -> byPartition[partition] > 0)
                .toArray();
        long missing = Arrays.stream(used).allMatch(readToTheEnd) ? estimate.lacking() : 0;
        possiblyLost +=
                Arrays.stream(used).anyMatch(readToTheEnd) ? estimate.lacking() - missing + estimate.error() : 0;
        // Compaction may explain the missing records, but they may also be those of a topic that is not compacted.
        boolean mayBeCompacted = Arrays.stream(used).anyMatch(compacted);
        possiblyLost += mayBeCompacted ? missing : 0;
        return new Difference(
                missing,
                mayBeCompacted ? 0 : missing,
                estimate.lacking() - missing,
                estimate.surplus(),
                receipts.duplicated);
    }

    /** Returns by how much the differences so far may be too low, which is 0 if they are all exact. */
    long error() {
        return error;
    }

    /** Returns how many more records may be lost than the differences so far show. */
    long possiblyLost() {
        return possiblyLost;
    }
}
