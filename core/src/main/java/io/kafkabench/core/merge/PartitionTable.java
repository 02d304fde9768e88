package io.kafkabench.core.merge;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.StepResult;
import io.kafkabench.protocol.report.TopicLayout;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Lists a workload's partitions for its result: all of them or, if there are too many, the busiest and the least busy. */
final class PartitionTable {
    static final int MAX_LISTED = 512;
    private static final int MAX_LAGGING_LISTED = 16;

    private PartitionTable() {}

    static List<StepResult.PartitionResult> of(
            TopicLayout layout, long[] produced, long[] consumed, BrokerMerger brokers) {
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
        if (all.size() > MAX_LISTED) {
            all.sort(Comparator.comparingLong(partition -> -(partition.produced() + partition.consumed())));
            List<StepResult.PartitionResult> middle = all.subList(MAX_LISTED / 2, all.size() - MAX_LISTED / 2);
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
}
