package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.DisruptionEffects;
import io.kafkabench.protocol.report.SequenceIndex;
import io.kafkabench.protocol.report.SequenceSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Compares the acknowledged records with those that each group received, where the workers report each partition's sequence numbers. */
final class SequenceVerifier {
    private final int partitions;
    private final int producers;
    private final SequenceIndex acknowledged;
    private final List<SequenceIndex> received;
    private boolean approximate;

    /** Holds what one group has of the acknowledged records. */
    static final class Tally {
        long expected;
        long missing;
        long lost;
        long unread;
        long distinct;
        long duplicated;
    }

    SequenceVerifier(Workload workload, int partitions) {
        this.partitions = partitions;
        this.producers = workload.trackedProducers();
        this.acknowledged = new SequenceIndex(partitions, producers, 0);
        this.received = Stream.generate(() -> new SequenceIndex(partitions, producers, 0))
                .limit(workload.consumers().groups())
                .toList();
    }

    void addAcknowledged(String encoded) {
        acknowledged.addEncoded(encoded);
    }

    void addReceived(int group, String encoded) {
        received.get(group).addEncoded(encoded);
    }

    void addAcknowledgedTo(long[] byPartition) {
        acknowledged.forEach((partition, producer, acked) -> byPartition[partition] += acked.size());
    }

    Tally compare(int group, IntPredicate readToTheEnd, IntPredicate compacted) {
        Tally sum = new Tally();
        acknowledged.forEach((partition, producer, acked) -> {
            SequenceSet got = received.get(group).stream(partition, producer);
            approximate |= acked.untracked() + got.untracked() > 0;
            long notReceived =
                    Math.max(0, acked.missingFrom(got, Long.MAX_VALUE) + acked.untracked() - got.untracked());
            long missing = readToTheEnd.test(partition)
                    ? notReceived
                    : Math.min(notReceived, acked.missingFrom(got, got.end()));
            sum.expected += acked.size();
            sum.missing += missing;
            sum.lost += compacted.test(partition) ? 0 : missing;
            sum.unread += notReceived - missing;
        });
        received.get(group).forEach((partition, producer, got) -> {
            sum.distinct += got.size();
            sum.duplicated += got.duplicates();
        });
        return sum;
    }

    /** Returns true if a comparison so far had too many gaps to track each one. */
    boolean approximate() {
        return approximate;
    }

    /** Returns the acknowledged records that are missing before each gap, by the time at which the gap was seen. */
    Map<Long, Long> lossesByTime(List<DisruptionEffects.Gap> gaps, IntPredicate compacted) {
        Map<Long, Long> losses = new HashMap<>();
        Map<List<Integer>, Long> counted = new HashMap<>();
        for (DisruptionEffects.Gap gap : gaps.stream()
                .sorted(Comparator.comparingLong(DisruptionEffects.Gap::sequence)
                        .thenComparingLong(DisruptionEffects.Gap::seenNanos))
                .toList()) {
            boolean known = gap.group() >= 0
                    && gap.group() < received.size()
                    && gap.partition() >= 0
                    && gap.partition() < partitions
                    && gap.producer() >= 0
                    && gap.producer() < producers;
            if (known && !compacted.test(gap.partition())) {
                long missing = acknowledged.stream(gap.partition(), gap.producer())
                        .missingFrom(received.get(gap.group()).stream(gap.partition(), gap.producer()), gap.sequence());
                Long earlier = counted.put(List.of(gap.group(), gap.partition(), gap.producer()), missing);
                losses.merge(gap.seenNanos(), missing - requireNonNullElse(earlier, 0L), Long::sum);
            }
        }
        return losses;
    }
}
