package io.kafkabench.worker.engine.client;

import static java.util.Objects.requireNonNull;

import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.worker.load.ClientGauges;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.load.RecordHandler;
import io.kafkabench.worker.load.RecordReader;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.sockets.ConsumerSockets;
import io.kafkabench.worker.stats.ConsumerStats;
import io.kafkabench.worker.topics.Partitions;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Reads records with a {@code KafkaConsumer} in a real consumer group or, in a pipeline, from a fixed share of the partitions. */
final class ClientReader implements RecordReader, ConsumerRebalanceListener {
    private static final Duration COORDINATOR_TIMEOUT = Duration.ofSeconds(2);

    private final KafkaConsumer<ByteBuffer, ByteBuffer> consumer;
    private final ClientMetrics metrics;
    private final Partitions partitions;
    private final StepTime time;
    private final RecordHandler handler;
    private final ConsumerStats stats;
    private final TrackingId trackingId;
    private final @Nullable OffsetCommitter committer;
    private boolean joined;
    private boolean open;
    private boolean killed;
    private long rebalances;

    ClientReader(LoadContext step, ConsumerPlan.Member member, RecordHandler handler) {
        this.partitions = step.partitions();
        this.time = step.time();
        this.handler = handler;
        this.stats = handler.stats();
        this.trackingId = handler.trackingId();
        Map<String, Object> settings =
                step.settings().consumer(step.workload(), member, step.recordBytes(), partitions.count());
        this.consumer = new KafkaConsumer<>(settings);
        this.committer = handler.isPipeline()
                        || new ConsumerConfig(settings).getBoolean(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG)
                ? null
                : new OffsetCommitter(consumer);
        Threads.watchKafkaThreads();
        this.metrics = new ClientMetrics(consumer.metrics());
        if (handler.isPipeline()) {
            List<TopicPartition> own = IntStream.iterate(
                            member.index(),
                            number -> number < partitions.count(),
                            number -> number + step.workload().consumers().perGroup())
                    .mapToObj(partitions::get)
                    .toList();
            consumer.assign(own);
            onPartitionsAssigned(own);
        } else {
            consumer.subscribe(partitions.topics(), this);
        }
    }

    @Override
    public void poll(Duration timeout) {
        if (open != handler.isAccepting()) {
            open = !open;
            if (open) {
                consumer.resume(
                        consumer.assignment().stream().filter(this::wanted).toList());
            } else {
                consumer.pause(consumer.assignment());
            }
        }
        if (handler.isPipeline() && consumer.assignment().isEmpty()) {
            LockSupport.parkNanos(timeout.toNanos());
            return;
        }
        ConsumerRecords<ByteBuffer, ByteBuffer> records;
        try {
            records = consumer.poll(timeout);
        } catch (InvalidOffsetException e) {
            reposition(e);
            return;
        }
        long now = time.now();
        for (TopicPartition source : records.partitions()) {
            if (!handler.isAccepting()) {
                return;
            }
            now = take(partitions.number(source), records.records(source), now);
            if (!wanted(source)) {
                consumer.pause(List.of(source));
            }
        }
        if (committer != null && handler.isAccepting()) {
            committer.polled(!records.isEmpty());
        }
    }

    /** Does what {@code auto.offset.reset=earliest} would, and counts the records that were removed or truncated. */
    private void reposition(InvalidOffsetException invalid) {
        Map<TopicPartition, OffsetAndMetadata> divergent =
                invalid instanceof LogTruncationException truncation ? truncation.divergentOffsets() : Map.of();
        for (TopicPartition source : invalid.partitions()) {
            int partition = partitions.number(source);
            OffsetAndMetadata divergence = divergent.get(source);
            if (partition < 0) {
                consumer.seek(source, 0);
            } else if (divergence != null) {
                stats.rewindToTruncation(partition, divergence.offset());
                consumer.seek(source, divergence);
            } else if (invalid instanceof OffsetOutOfRangeException) {
                resetToLogStart(source, partition);
            } else {
                consumer.seek(source, handler.resumeAt(partition));
            }
        }
    }

    private void resetToLogStart(TopicPartition source, int partition) {
        try {
            handler.resetTo(
                    partition,
                    requireNonNull(consumer.beginningOffsets(List.of(source), COORDINATOR_TIMEOUT)
                            .get(source)));
        } catch (RetriableException e) {
            // The next fetch finds the position out of range again, which retries the reset.
        }
        consumer.seek(source, stats.position(partition));
        if (!wanted(source)) {
            consumer.pause(List.of(source));
        }
    }

    private long take(int partition, List<ConsumerRecord<ByteBuffer, ByteBuffer>> records, long polledAt) {
        long now = polledAt;
        long limit = handler.limit(partition);
        for (ConsumerRecord<ByteBuffer, ByteBuffer> record : records) {
            if (record.offset() >= limit) {
                stats.seek(partition, limit);
                break;
            }
            stats.seek(partition, record.offset() + 1);
            int bytes = RecordIds.bytes(record, handler);
            if (handler.readOnly()) {
                stats.receivedUntracked(partition, 1, bytes, now);
            } else if (RecordIds.read(record, handler)) {
                stats.received(
                        partition, trackingId.producer(), trackingId.sequence(), 1, bytes, trackingId.due(), now);
            } else {
                continue;
            }
            if (handler.hasProcessingTime()) {
                now = handler.process(now);
                if (!handler.isAccepting()) {
                    break;
                }
            }
        }
        return now;
    }

    private boolean wanted(TopicPartition source) {
        int partition = partitions.number(source);
        return partition >= 0 && stats.position(partition) < handler.limit(partition);
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
        Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
        try {
            committed = handler.started() && !assigned.isEmpty()
                    ? consumer.committed(Set.copyOf(assigned), COORDINATOR_TIMEOUT)
                    : committed;
        } catch (TimeoutException e) {
            // Starting further back only repeats records, which the delivery report will show.
        }
        for (TopicPartition source : assigned) {
            int partition = partitions.number(source);
            if (partition >= 0) {
                OffsetAndMetadata offset = committed.get(source);
                stats.seek(partition, Math.max(offset == null ? 0 : offset.offset(), handler.resumeAt(partition)));
                consumer.seek(source, stats.position(partition));
            }
        }
        consumer.pause(
                assigned.stream().filter(source -> !open || !wanted(source)).toList());
        joined = true;
    }

    /** Commits even with {@code enable.auto.commit} off, so that the next owner starts where this one stopped. */
    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
        onPartitionsLost(revoked);
        if (handler.started() && handler.isAccepting() && !killed) {
            try {
                consumer.commitSync(COORDINATOR_TIMEOUT);
            } catch (KafkaException e) {
                // The next owner then repeats some records, which the delivery report will show.
            }
        }
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> lost) {
        if (handler.isAccepting() && !killed) {
            lost.stream()
                    .mapToInt(partitions::number)
                    .filter(partition -> partition >= 0)
                    .forEach(partition -> stats.stopReading(partition, time.now()));
        }
        rebalances += handler.started() && !lost.isEmpty() ? 1 : 0;
        joined = false;
    }

    /** Also checks the generation, as the new group protocol may not call back a member that gains no partitions. */
    @Override
    public boolean joined() {
        return joined
                || (consumer.groupMetadata().generationId() > 0
                        && (!handler.started() || !consumer.assignment().isEmpty() || rebalances == 0));
    }

    @Override
    public int[] assigned() {
        return consumer.assignment().stream()
                .mapToInt(partitions::number)
                .filter(partition -> partition >= 0)
                .toArray();
    }

    @Override
    public void syncPositions() {
        // Once the handler is closed, the client's position may be past records that were polled but not counted.
        for (int partition : handler.isAccepting() ? assigned() : new int[0]) {
            try {
                long position = consumer.position(partitions.get(partition), Duration.ZERO);
                if (position > stats.position(partition)) {
                    stats.seek(partition, position);
                }
            } catch (InvalidOffsetException e) {
                reposition(e);
            } catch (TimeoutException e) {
                // The position is being reset or checked against a new leader. The next call will get it.
            }
        }
    }

    @Override
    public long rebalances() {
        return rebalances;
    }

    @Override
    public ClientGauges gauges() {
        return metrics.read();
    }

    @Override
    public void resetThrottleTime() {
        metrics.resetThrottleTime();
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(COORDINATOR_TIMEOUT)
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
    }

    @Override
    public int generation() {
        return handler.isPipeline() ? 0 : Math.max(0, consumer.groupMetadata().generationId());
    }

    @Override
    public void shutDown() {
        consumer.close(CloseOptions.timeout(COORDINATOR_TIMEOUT));
    }

    @Override
    public void kill() {
        killed = true;
        try {
            consumer.committed(consumer.assignment(), COORDINATOR_TIMEOUT).forEach((source, offset) -> {
                int partition = partitions.number(source);
                if (partition >= 0) {
                    stats.killedBeforeCommitOf(
                            partition, offset == null ? handler.startOf(partition) : offset.offset());
                }
            });
        } catch (TimeoutException e) {
            // Lag then leaves out the records that will be read again.
        }
        ConsumerSockets.cut(consumer, () -> consumer.close(CloseOptions.timeout(Duration.ZERO)));
    }
}
