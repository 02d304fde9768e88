package io.kafkabench.worker.engine.client;

import io.kafkabench.protocol.client.ShareSettings;
import io.kafkabench.protocol.plan.ConsumerPlan;
import io.kafkabench.protocol.plan.Reading;
import io.kafkabench.worker.connection.ErrorClassifier;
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
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaShareConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;

/** Reads records with a {@code KafkaShareConsumer}. A record counts as received when it is accepted. */
final class ShareReader implements RecordReader {
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(2);

    private final KafkaShareConsumer<ByteBuffer, ByteBuffer> consumer;
    private final ClientMetrics metrics;
    private final Partitions partitions;
    private final StepTime time;
    private final RecordHandler handler;
    private final ConsumerStats stats;
    private final TrackingId trackingId;
    private final boolean explicit;
    private final int releasePercent;
    private int releaseCredit;

    ShareReader(LoadContext step, ConsumerPlan.Member member, RecordHandler handler) {
        Map<String, Object> settings = step.settings()
                .consumer(
                        step.workload(),
                        member,
                        step.recordBytes(),
                        step.partitions().count());
        this.partitions = step.partitions();
        this.time = step.time();
        this.handler = handler;
        this.stats = handler.stats();
        this.trackingId = handler.trackingId();
        this.explicit = String.valueOf(settings.get(ShareSettings.ACKNOWLEDGEMENT_MODE))
                .strip()
                .equalsIgnoreCase("explicit");
        this.releasePercent = ((Reading.ShareGroup) step.workload().reading()).releasePercent();
        settings.keySet().removeAll(ShareSettings.NOT_FOR_SHARE_GROUPS);
        this.consumer = new KafkaShareConsumer<>(settings);
        Threads.watchKafkaThreads();
        this.metrics = new ClientMetrics(consumer.metrics());
        consumer.subscribe(partitions.topics());
    }

    /** Once stopped it polls no more, because a poll would accept the records that it had not yet counted. */
    @Override
    public void poll(Duration timeout) {
        if (!handler.isAccepting()) {
            LockSupport.parkNanos(timeout.toNanos());
            return;
        }
        ConsumerRecords<ByteBuffer, ByteBuffer> records;
        try {
            records = consumer.poll(timeout);
        } catch (KafkaException | IllegalStateException e) {
            if (!isOutage(e)) {
                throw e;
            }
            LockSupport.parkNanos(timeout.toNanos());
            return;
        }
        long now = time.now();
        for (TopicPartition source : records.partitions()) {
            int partition = partitions.number(source);
            for (ConsumerRecord<ByteBuffer, ByteBuffer> record : records.records(source)) {
                if (!handler.isAccepting()) {
                    return;
                }
                now = take(partition, record, now);
            }
        }
    }

    /** While the share coordinator is away, a leader answers with one of its errors 14 to 16, and the client throws. */
    static boolean isOutage(RuntimeException thrown) {
        return thrown instanceof RetriableException
                || ErrorClassifier.message(thrown).matches("Unexpected error code 1[456] .*");
    }

    private long take(int partition, ConsumerRecord<ByteBuffer, ByteBuffer> record, long now) {
        boolean ours = partition >= 0 && (handler.readOnly() || RecordIds.read(record, handler));
        boolean again = record.deliveryCount().orElse((short) 1) > 1;
        boolean release = ours && !again && releasesNext();
        if (explicit) {
            consumer.acknowledge(record, release ? AcknowledgeType.RELEASE : AcknowledgeType.ACCEPT);
        }
        if (!ours || release) {
            return now;
        }
        int bytes = RecordIds.bytes(record, handler);
        stats.seek(partition, Math.max(stats.position(partition), record.offset() + 1));
        if (handler.readOnly()) {
            stats.receivedUntracked(partition, 1, bytes, now);
        } else {
            stats.received(partition, trackingId.producer(), trackingId.sequence(), 1, bytes, trackingId.due(), now);
            if (again) {
                stats.redelivered(trackingId.due());
            }
        }
        return handler.hasProcessingTime() ? handler.process(now) : now;
    }

    /** Only first deliveries are released, since Kafka gives a record up after a few. */
    private boolean releasesNext() {
        releaseCredit += releasePercent;
        boolean release = releaseCredit >= 100;
        releaseCredit %= 100;
        return release;
    }

    /** The client has no other way to tell that it has an assignment. */
    @Override
    public boolean joined() {
        return consumer.metrics().entrySet().stream()
                .anyMatch(metric -> metric.getKey().name().equals("rebalance-total")
                        && metric.getValue().metricValue() instanceof Number count
                        && count.doubleValue() > 0);
    }

    @Override
    public int[] assigned() {
        return new int[0];
    }

    @Override
    public void syncPositions() {
        // A share consumer has no position.
    }

    @Override
    public long rebalances() {
        return 0;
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
        consumer.close(CLOSE_TIMEOUT);
    }

    /** Closing alone would release the records of the last poll. */
    @Override
    public void shutDown() {
        consumer.commitSync(CLOSE_TIMEOUT);
        close();
    }

    @Override
    public void kill() {
        ConsumerSockets.cut(consumer, () -> consumer.close(Duration.ZERO));
    }
}
