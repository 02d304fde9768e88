package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.plan.WindowEnd;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.protocol.DeliveryReport;
import io.kafkabench.protocol.DisruptionEffects;
import io.kafkabench.protocol.SequenceIndex;
import io.kafkabench.protocol.SequenceSet;
import io.kafkabench.protocol.TopicLayout;
import java.math.BigDecimal;
import java.math.RoundingMode;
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

/** Compares the acknowledged records with those that each group received, record by record. */
final class DeliveryVerifier {
    static final int MAX_PARTITIONS_LISTED = 512;

    private static final int MAX_LAGGING_LISTED = 16;

    private final TopicLayout layout;
    private final int partitions;
    private final SequenceIndex acknowledged;
    private final long[] ackedEnds;
    private final long[] consumed;
    private final List<GroupReceipts> groups = new ArrayList<>();
    private final int producers;
    private final boolean[] compacted;
    private final Workload workload;
    private final SketchVerifier sketches;
    private boolean approximate;
    private boolean removedUncounted;

    /**
     * Holds the delivery counts of one group, or the sum over several groups.
     *
     * @param missing the records that the group read past without finding, whether lost or removed by compaction
     * @param repeatedElsewhere the duplicates that no consumer saw by itself, because another received the first copy
     */
    record DeliveryCounts(
            long expected,
            long missing,
            long lost,
            long unread,
            long duplicated,
            long outOfOrder,
            long repeatedElsewhere,
            boolean lossKnown,
            boolean orderKnown) {
        DeliveryCounts plus(DeliveryCounts other) {
            return new DeliveryCounts(
                    expected + other.expected,
                    missing + other.missing,
                    lost + other.lost,
                    unread + other.unread,
                    duplicated + other.duplicated,
                    outOfOrder + other.outOfOrder,
                    repeatedElsewhere + other.repeatedElsewhere,
                    lossKnown && other.lossKnown,
                    orderKnown && other.orderKnown);
        }

        /**
         * Returns the counts of a replay. Retention may remove old records before it starts, which is no loss. If it ends before
         * the writer, it is not meant to read them all.
         */
        DeliveryCounts ofReplay(WindowEnd.Replay replay, long removed) {
            long notExpected = replay.toTheEnd() ? 0 : unread;
            return new DeliveryCounts(
                    expected - notExpected,
                    missing,
                    Math.max(0, lost - removed),
                    unread - notExpected,
                    duplicated,
                    outOfOrder,
                    repeatedElsewhere,
                    lossKnown,
                    orderKnown);
        }

        /** Rounds the ratio down, so that it is 1 only if no record is missing. */
        Delivery delivery() {
            Double ratio = expected == 0
                    ? null
                    : BigDecimal.valueOf(expected - missing - unread)
                            .divide(BigDecimal.valueOf(expected), 6, RoundingMode.DOWN)
                            .doubleValue();
            return new Delivery(
                    ratio, lossKnown ? lost : null, duplicated, orderKnown ? outOfOrder : null, unread, null);
        }
    }

    /** Holds what the step's metrics add to the workers' lists of records. */
    record Facts(String acks, long failedSends, long removedRecords, long windowNanos) {}

    private static final class GroupReceipts {
        final SequenceIndex received;
        final Map<Integer, DeliveryReport.Position> positions = new HashMap<>();
        long counted;
        long outOfOrder;

        /** It is true if more than one consumer read some partition. */
        boolean reassigned;

        GroupReceipts(SequenceIndex received) {
            this.received = received;
        }
    }

    DeliveryVerifier(Workload workload, TopicLayout layout) {
        this.layout = layout;
        this.partitions = layout.partitions();
        this.workload = workload;
        this.sketches = new SketchVerifier(workload, partitions);
        this.producers = workload.trackedProducers();
        this.acknowledged = new SequenceIndex(partitions, producers, 0);
        this.ackedEnds = new long[partitions];
        this.consumed = new long[partitions];
        this.compacted = new boolean[partitions];
        int first = 0;
        for (TopicLayout.Topic topic : layout.topics()) {
            Arrays.fill(compacted, first, first + topic.starts().size(), topic.compacted());
            first += topic.starts().size();
        }
        for (int group = 0; group < workload.consumers().groups(); group++) {
            groups.add(new GroupReceipts(new SequenceIndex(partitions, producers, 0)));
        }
    }

    /** Adds the records that one worker's producers had acknowledged, and those that its groups received. */
    void add(DeliveryReport delivery, List<DeliveryReport.GroupDelivery> received) {
        try {
            Optional.ofNullable(delivery.sketch()).ifPresent(sketches::add);
            acknowledged.addEncoded(delivery.acknowledged());
            for (int partition = 0; partition < delivery.ackedEnds().size(); partition++) {
                ackedEnds[partition] =
                        Math.max(ackedEnds[partition], delivery.ackedEnds().get(partition));
            }
            received.forEach(this::add);
            removedUncounted |= Boolean.TRUE.equals(delivery.recordsRemoved());

        } catch (IndexOutOfBoundsException e) {
            throw new BadDocumentException("it names a partition or group that the run does not have");
        }
    }

    private void add(DeliveryReport.GroupDelivery delivery) {
        GroupReceipts group = groups.get(delivery.group());
        group.received.addEncoded(delivery.received());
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
                            .thenComparing(each -> Boolean.TRUE.equals(each.settled()))));
        }
    }

    /** Returns the delivery counts of each group. */
    List<DeliveryCounts> verify(Facts step) {
        return IntStream.range(0, groups.size())
                .mapToObj(index ->
                        sketches.inUse() ? verifyBySketch(index, step) : verify(groups.get(index), step.acks()))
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
                partition ->
                        workload.keepsOrder() ? readToTheEnd(group.positions.get(partition), step.acks()) : exhausted,
                partition -> compacted[partition]);
        // A send that failed may have been written all the same, and its first arrival is no duplicate.
        long repeated = Math.max(0, found.surplus() - step.failedSends());
        boolean lossKnown = !step.acks().equals("0")
                && !layout.compactionHidesLoss()
                && !(workload.end() instanceof WindowEnd.Replay replay && !replay.toTheEnd());
        // Without numbers by partition, a consumer takes a record that a producer repeated for one that is out of
        // order. The
        // two can be told apart only if the surplus is exact, and has no other cause.
        boolean orderKnown = workload.keepsOrder()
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

    /** Returns the acknowledged records that are missing before each gap, by the time at which the gap was seen. */
    Map<Long, Long> lossesByTime(List<DisruptionEffects.Gap> gaps) {
        Map<Long, Long> losses = new HashMap<>();
        Map<List<Integer>, Long> counted = new HashMap<>();
        for (DisruptionEffects.Gap gap : gaps.stream()
                .sorted(Comparator.comparingLong(DisruptionEffects.Gap::sequence)
                        .thenComparingLong(DisruptionEffects.Gap::seenNanos))
                .toList()) {
            boolean known = gap.group() >= 0
                    && gap.group() < groups.size()
                    && gap.partition() >= 0
                    && gap.partition() < partitions
                    && gap.producer() >= 0
                    && gap.producer() < producers;
            if (known && !compacted[gap.partition()]) {
                long missing = acknowledged.stream(gap.partition(), gap.producer())
                        .missingFrom(
                                groups.get(gap.group()).received.stream(gap.partition(), gap.producer()),
                                gap.sequence());
                Long earlier = counted.put(List.of(gap.group(), gap.partition(), gap.producer()), missing);
                losses.merge(gap.seenNanos(), missing - requireNonNullElse(earlier, 0L), Long::sum);
            }
        }
        return losses;
    }

    private DeliveryCounts verify(GroupReceipts group, String acks) {
        var sum = new Object() {
            long expected;
            long missing;
            long lost;
            long unread;
            long distinct;
            long duplicated;
        };
        acknowledged.forEach((partition, producer, acked) -> {
            SequenceSet received = group.received.stream(partition, producer);
            approximate |= acked.untracked() + received.untracked() > 0;
            long notReceived =
                    Math.max(0, acked.missingFrom(received, Long.MAX_VALUE) + acked.untracked() - received.untracked());
            long missing = readToTheEnd(group.positions.get(partition), acks)
                    ? notReceived
                    : Math.min(notReceived, acked.missingFrom(received, received.end()));
            sum.expected += acked.size();
            sum.missing += missing;
            sum.lost += compacted[partition] ? 0 : missing;
            sum.unread += notReceived - missing;
        });
        group.received.forEach((partition, producer, received) -> {
            sum.distinct += received.size();
            sum.duplicated += received.duplicates();
        });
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
        return (end > 0 && position.offset() >= end)
                || (position.atEnd() && (!acks.equals("1") || Boolean.TRUE.equals(position.settled())));
    }

    List<StepResult.PartitionResult> partitions(BrokerMerger brokers) {
        long[] produced = sketches.acknowledgedByPartition();
        acknowledged.forEach((partition, producer, acked) -> produced[partition] += acked.size());
        List<StepResult.PartitionResult> all = new ArrayList<>();
        for (TopicLayout.Topic topic : layout.topics()) {
            for (int number = 0; number < topic.starts().size(); number++) {
                all.add(new StepResult.PartitionResult(
                        topic.name(),
                        number,
                        produced[all.size()],
                        consumed[all.size()],
                        brokers.leader(all.size()),
                        brokers.lag(all.size())));
            }
        }
        if (all.size() > MAX_PARTITIONS_LISTED) {
            all.sort(Comparator.comparingLong(partition -> -(partition.produced() + partition.consumed())));
            List<StepResult.PartitionResult> middle =
                    all.subList(MAX_PARTITIONS_LISTED / 2, all.size() - MAX_PARTITIONS_LISTED / 2);
            // The few with the most lag stay, whatever their load.
            middle.sort(Comparator.comparingLong(partition -> -requireNonNullElse(partition.lagRecords(), 0L)));
            middle.subList(
                            (int) middle.stream()
                                    .limit(MAX_LAGGING_LISTED)
                                    .filter(partition -> requireNonNullElse(partition.lagRecords(), 0L) > 0)
                                    .count(),
                            middle.size())
                    .clear();
        }
        return all;
    }

    /** Returns true if a worker saw that records were removed from the log, but did not count them. */
    boolean removedUncounted() {
        return removedUncounted;
    }

    /** Returns how many more records may be lost than could be shown. Call it after {@link #verify(Facts)}. */
    long possiblyLost() {
        return sketches.possiblyLost();
    }

    /** Says so if there were too many gaps to track each one. Call it after {@link #verify(Facts)}. */
    List<Notice> warnings() {
        String opening = "The received records had too many gaps to track each one, so ";
        if (sketches.error() > 0) {
            return List.of(Notice.of(
                    Reason.ApproximateDelivery,
                    opening
                            + "the counts of missing and of duplicated records are the least that they can be. Each may be higher by up to "
                            + Decimals.exact((double) sketches.error())));
        }
        return !approximate
                ? List.of()
                : List.of(Notice.of(
                        Reason.ApproximateDelivery,
                        opening + "delivery is partly estimated from counts, in which a duplicate can hide a loss"));
    }
}
