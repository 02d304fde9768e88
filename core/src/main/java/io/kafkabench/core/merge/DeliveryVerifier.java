package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.DeliveryReport;
import io.kafkabench.protocol.report.DisruptionEffects;
import io.kafkabench.protocol.report.TopicLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out each group's delivery counts, from how far it read and from the proof that the workers used: sequence numbers or sketches. */
final class DeliveryVerifier {

    private final TopicLayout layout;
    private final SequenceVerifier sequences;
    private final long[] ackedEnds;
    private final long[] consumed;
    private final List<GroupReceipts> groups = new ArrayList<>();

    private final boolean[] compacted;
    private final Workload workload;
    private final SketchVerifier sketches;

    /** Holds what the step's metrics add to the workers' lists of records. */
    record Facts(String acks, long failedSends, long removedRecords, long windowNanos) {}

    private static final class GroupReceipts {

        final Map<Integer, DeliveryReport.Position> positions = new HashMap<>();
        long counted;
        long outOfOrder;

        /** It is true if more than one consumer read some partition. */
        boolean reassigned;
    }

    DeliveryVerifier(Workload workload, TopicLayout layout) {
        this.layout = layout;
        int partitions = layout.partitions();
        this.workload = workload;
        this.sketches = new SketchVerifier(workload, partitions);
        this.sequences = new SequenceVerifier(workload, partitions);
        this.ackedEnds = new long[partitions];
        this.consumed = new long[partitions];
        this.compacted = new boolean[partitions];
        int first = 0;
        for (TopicLayout.Topic topic : layout.topics()) {
            Arrays.fill(compacted, first, first + topic.starts().size(), topic.compacted());
            first += topic.starts().size();
        }
        for (int group = 0; group < workload.consumers().groups(); group++) {
            groups.add(new GroupReceipts());
        }
    }

    /** Adds the records that one worker's producers had acknowledged, and those that its groups received. */
    void add(DeliveryReport delivery, List<DeliveryReport.GroupDelivery> received) {
        try {
            Optional.ofNullable(delivery.sketch()).ifPresent(sketches::add);
            sequences.addAcknowledged(delivery.acknowledged());
            for (int partition = 0; partition < delivery.ackedEnds().size(); partition++) {
                ackedEnds[partition] =
                        Math.max(ackedEnds[partition], delivery.ackedEnds().get(partition));
            }
            received.forEach(this::add);

        } catch (IndexOutOfBoundsException e) {
            throw new BadDocumentException("it names a partition or group that the run does not have");
        }
    }

    private void add(DeliveryReport.GroupDelivery delivery) {
        GroupReceipts group = groups.get(delivery.group());
        sequences.addReceived(delivery.group(), delivery.received());
        group.outOfOrder += delivery.outOfOrder();
        Optional.ofNullable(delivery.sketch()).ifPresent(sketch -> sketches.add(delivery.group(), sketch));
        for (DeliveryReport.Position position : delivery.positions()) {
            if (!workload.isPipeline()) {
                consumed[position.partition()] += position.records();
            }
            group.counted += position.records();
            group.reassigned |= group.positions.containsKey(position.partition());
            group.positions.merge(
                    position.partition(),
                    position,
                    BinaryOperator.maxBy(Comparator.comparingLong(DeliveryReport.Position::offset)
                            .thenComparing(DeliveryReport.Position::atEnd)
                            .thenComparing(DeliveryReport.Position::settled)));
        }
    }

    /** Returns the delivery counts of each group. */
    List<DeliveryCounts> verify(Facts step) {
        return IntStream.range(0, groups.size())
                .mapToObj(
                        index -> sketches.inUse() ? verifyBySketch(index, step) : verifyBySequence(index, step.acks()))
                .map(counts -> workload.end() instanceof WindowEnd.Replay replay
                        ? counts.ofReplay(replay, step.removedRecords())
                        : counts)
                .toList();
    }

    private DeliveryCounts verifyBySketch(int index, Facts step) {
        GroupReceipts group = groups.get(index);
        boolean exhausted = sketches.exhausted(index, step.windowNanos());
        SketchVerifier.Difference found = sketches.compare(
                index,
                partition -> workload.reading().keepsOrder()
                        ? readToTheEnd(group.positions.get(partition), step.acks())
                        : exhausted,
                partition -> compacted[partition]);
        // A send that failed may have been written all the same, and its first arrival is no duplicate.
        long repeated = Math.max(0, found.surplus() - step.failedSends());
        boolean lossKnown = !step.acks().equals("0")
                && !layout.compactionHidesLoss()
                && !(workload.end() instanceof WindowEnd.Replay replay && !replay.toTheEnd());
        // Without numbers by partition, a consumer takes a record that a producer repeated for one that is out of
        // order. The two can be told apart only if the surplus is exact, and has no other cause.
        boolean orderKnown = workload.reading().keepsOrder()
                && (!workload.kafkaPartitions()
                        || group.outOfOrder == 0
                        || (sketches.error() == 0
                                && (found.surplus() == 0 || (step.failedSends() == 0 && !group.reassigned))));
        return new DeliveryCounts(
                sketches.acknowledged(),
                found.missing(),
                found.lost(),
                found.unread(),
                found.recognizedRepeats() + repeated,
                workload.kafkaPartitions() ? Math.max(0, group.outOfOrder - found.surplus()) : group.outOfOrder,
                repeated,
                lossKnown,
                orderKnown);
    }

    /** Returns how far the first group of a pipeline read in its source, in offsets. */
    long sourceRecords() {
        List<Long> starts = requireNonNull(layout.source()).starts();
        return groups.get(0).positions.values().stream()
                .filter(each -> each.partition() >= 0 && each.partition() < starts.size())
                .mapToLong(each -> Math.max(0, each.offset() - starts.get(each.partition())))
                .sum();
    }

    /** Returns the lost records by the time at which a consumer noticed that they were missing. */
    Map<Long, Long> lossesByTime(List<DisruptionEffects.Gap> gaps) {
        return sequences.lossesByTime(gaps, partition -> compacted[partition]);
    }

    private DeliveryCounts verifyBySequence(int index, String acks) {
        GroupReceipts group = groups.get(index);
        SequenceVerifier.Tally sum = sequences.compare(
                index,
                partition -> readToTheEnd(group.positions.get(partition), acks),
                partition -> compacted[partition]);
        boolean lossKnown = !acks.equals("0") && !layout.compactionHidesLoss();
        return new DeliveryCounts(
                sum.expected,
                sum.missing,
                sum.lost,
                sum.unread,
                sum.duplicated,
                group.outOfOrder,
                Math.max(0, group.counted - sum.distinct),
                lossKnown,
                true);
    }

    /**
     * With acks=1, an acknowledged record can be above the high watermark, so the readable end counts only once nothing
     * awaits replication. With acks=0, the end offsets come from the broker, and are 0 if it did not supply them.
     */
    private boolean readToTheEnd(DeliveryReport.@Nullable Position position, String acks) {
        if (position == null) {
            return false;
        }
        long end = ackedEnds[position.partition()];
        return (end > 0 && position.offset() >= end) || (position.atEnd() && (!acks.equals("1") || position.settled()));
    }

    long[] acknowledgedByPartition() {
        long[] records = sketches.acknowledgedByPartition();
        sequences.addAcknowledgedTo(records);
        return records;
    }

    long[] consumedByPartition() {
        return consumed.clone();
    }

    /** Returns how many more records may be lost than could be shown. Call it after {@link #verify(Facts)}. */
    long possiblyLost() {
        return sketches.possiblyLost();
    }

    /** Says so if there were too many gaps to track each one. Call it after {@link #verify(Facts)}. */
    Optional<Finding> warning() {
        String opening = "The received records had too many gaps to track each one, so ";
        if (sketches.error() > 0) {
            return Optional.of(new Finding(
                    Reason.ApproximateDelivery,
                    opening
                            + "the counts of missing and of duplicated records are the least that they can be. Each may be higher by up to "
                            + Decimals.exact((double) sketches.error())));
        }
        return !sequences.approximate()
                ? Optional.empty()
                : Optional.of(new Finding(
                        Reason.ApproximateDelivery,
                        opening + "delivery is partly estimated from counts, in which a duplicate can hide a loss"));
    }
}
