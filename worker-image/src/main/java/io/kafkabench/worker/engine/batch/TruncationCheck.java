package io.kafkabench.worker.engine.batch;

import io.kafkabench.worker.stats.ConsumerStats;
import io.kafkabench.worker.topics.Partitions;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.message.OffsetForLeaderEpochRequestData;
import org.apache.kafka.common.message.OffsetForLeaderEpochResponseData;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.requests.OffsetsForLeaderEpochRequest;

/**
 * Checks a reader's positions against a new leader's log, as KafkaConsumer does (KIP-320). After an unclean election
 * the log may have been truncated and written again, so reading on from the old position would skip records.
 */
final class TruncationCheck {
    private static final int NO_EPOCH = RecordBatch.NO_PARTITION_LEADER_EPOCH;

    private final Partitions partitions;
    private final MetadataCache leaders;
    private final ConsumerStats stats;

    /** For each partition: the leader epoch of the last batch read, and the one in which the position was checked. */
    private final int[] readEpochs;

    private final int[] checkedEpochs;

    TruncationCheck(Partitions partitions, MetadataCache leaders, ConsumerStats stats) {
        this.partitions = partitions;
        this.leaders = leaders;
        this.stats = stats;
        this.readEpochs = new int[partitions.count()];
        this.checkedEpochs = new int[partitions.count()];
        Arrays.fill(readEpochs, NO_EPOCH);
    }

    boolean needed(int partition) {
        return readEpochs[partition] != NO_EPOCH
                && leaders.epoch(partition) > Math.max(readEpochs[partition], checkedEpochs[partition]);
    }

    void read(int partition, int batchEpoch) {
        readEpochs[partition] = batchEpoch;
    }

    void positionReset(int partition) {
        readEpochs[partition] = NO_EPOCH;
    }

    OffsetsForLeaderEpochRequest.Builder request(List<Integer> numbers) {
        var topics = new OffsetForLeaderEpochRequestData.OffsetForLeaderTopicCollection();
        for (int partition : numbers) {
            TopicPartition source = partitions.get(partition);
            if (topics.find(source.topic()) == null) {
                topics.add(new OffsetForLeaderEpochRequestData.OffsetForLeaderTopic().setTopic(source.topic()));
            }
            topics.find(source.topic())
                    .partitions()
                    .add(new OffsetForLeaderEpochRequestData.OffsetForLeaderPartition()
                            .setPartition(source.partition())
                            .setLeaderEpoch(readEpochs[partition])
                            .setCurrentLeaderEpoch(leaders.epoch(partition)));
        }
        return OffsetsForLeaderEpochRequest.Builder.forConsumer(topics);
    }

    /** Rewinds if the log was truncated. {@code end} is where the epoch last read ends in the new leader's log. */
    void onResponse(int partition, int leaderEpoch, OffsetForLeaderEpochResponseData.EpochEndOffset end) {
        checkedEpochs[partition] = leaderEpoch;
        if (end.endOffset() >= 0 && end.endOffset() < stats.position(partition)) {
            stats.rewindToTruncation(partition, end.endOffset());
            readEpochs[partition] = end.leaderEpoch();
        }
    }
}
