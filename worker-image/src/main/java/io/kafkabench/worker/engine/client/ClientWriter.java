package io.kafkabench.worker.engine.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.core.plan.MemoryEstimate;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.worker.load.ClientGauges;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.load.RecordWriter;
import io.kafkabench.worker.records.Partitioner;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.records.TrackingId;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.stats.ProducerStats;
import io.kafkabench.worker.stats.SendFailure;
import io.kafkabench.worker.stats.TransactionStats;
import io.kafkabench.worker.topics.Partitions;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Sends records with a {@code KafkaProducer}. It copies each record, so values of equal size share one buffer. */
final class ClientWriter implements RecordWriter {
    /** Under load, Kafka's sticky partitioner stays on a partition for two batches. */
    private static final int STICKY_BATCHES = 2;

    private static final int RECORD_OVERHEAD = 9;
    private static final long LEADER_REFRESH_NANOS = 1_000_000_000;

    private final StepTime time;
    private final Partitions partitions;
    private final Payloads payloads;
    private final Partitioner partitioner;
    private final TrackingId trackingId;
    private final ProducerStats stats;
    private final int index;
    private final KafkaProducer<byte[], byte[]> producer;
    private final ClientMetrics metrics;
    private final @Nullable Transactions transactions;
    private final int batchBytes;
    private final long maxUnacknowledged;
    private final ByteBuffer value;
    private final ByteBuffer header = ByteBuffer.allocate(TrackingId.BYTES);
    private final List<Header> headers = List.of(TrackingId.header(header.array()));
    private volatile long stickyBytes;
    private volatile boolean abandoned;
    private volatile long waitedNanos;
    private int next;
    private long leadersReadAt;

    /** The callback of one record. It is kept small, because the GC copies one for every buffered record. */
    private class Send implements Callback {
        final int partition;
        final int bytes;
        final long sequence;
        final long due;
        final long sentAt;

        Send(int partition, int bytes, long due, long sentAt) {
            this.partition = partition;
            this.bytes = bytes;
            this.sequence = stats.recordSent(partition, due, 1, bytes);
            this.due = due;
            this.sentAt = sentAt;
        }

        @Override
        public void onCompletion(@Nullable RecordMetadata metadata, @Nullable Exception exception) {
            if (exception == null) {
                stats.acknowledged(
                        partition,
                        sequence,
                        1,
                        bytes,
                        due,
                        0,
                        sentAt,
                        time.now(),
                        requireNonNull(metadata).offset() + 1);
            } else {
                stats.failed(partition, 1, due, 0, sentAt, time.now(), failure(exception));
            }
        }
    }

    private final class TransactionalSend extends Send {
        private final TransactionStats transaction;

        TransactionalSend(TransactionStats transaction, int partition, int bytes, long due, long sentAt) {
            super(partition, bytes, due, sentAt);
            this.transaction = transaction;
        }

        @Override
        public void onCompletion(@Nullable RecordMetadata metadata, @Nullable Exception exception) {
            if (exception == null) {
                transaction.acknowledged(
                        partition,
                        sequence,
                        bytes,
                        due,
                        sentAt,
                        time.now(),
                        requireNonNull(metadata).offset() + 1);
            } else {
                transaction.failed(partition, sentAt, time.now(), failure(exception));
            }
        }
    }

    ClientWriter(LoadContext step, int index, ProducerStats stats) {
        Workload workload = step.workload();
        Map<String, Object> settings = step.settings().producer(workload, index);
        ProducerConfig config = new ProducerConfig(settings);
        this.time = step.time();
        this.partitions = step.partitions();
        this.payloads = requireNonNull(step.payloads());
        this.partitioner = step.partitioner(index);
        this.trackingId = new TrackingId(workload.tag(), workload.producers().count());
        this.stats = stats;
        this.index = index;
        this.batchBytes = config.getInt(ProducerConfig.BATCH_SIZE_CONFIG);
        this.stickyBytes = (long) STICKY_BATCHES * batchBytes;
        this.maxUnacknowledged = MemoryEstimate.maxUnacknowledged(
                config.getLong(ProducerConfig.BUFFER_MEMORY_CONFIG),
                payloads.sameSize() ? payloads.largest() : workload.records().size(),
                !config.getString(ProducerConfig.COMPRESSION_TYPE_CONFIG).equals("none"));
        this.value = ByteBuffer.allocate(payloads.sameSize() ? payloads.largest() : 0);
        this.next = payloads.firstOf(index, workload.producers().count());
        this.producer = new KafkaProducer<>(settings);
        Threads.watchKafkaThreads();
        this.metrics = new ClientMetrics(producer.metrics());
        this.transactions = workload.producers().transaction() == null
                ? null
                : new Transactions(
                        producer, workload.producers().transaction(), time, stats, () -> abandoned, this::failure);
    }

    @Override
    public void connect() {
        refreshLeaders();
        if (transactions != null) {
            producer.initTransactions();
        }
    }

    @Override
    public int write(long due, double spacing, long count, long now) {
        if ((stats.sentRecords() & 63) == 0
                && (transactions == null ? stats.pending() : transactions.pending()) >= maxUnacknowledged) {
            idle(200_000);
            waitedNanos = waitedNanos + time.now() - now;
            return 0;
        }
        if (Math.abs(now - leadersReadAt) > LEADER_REFRESH_NANOS) {
            leadersReadAt = now;
            try {
                refreshLeaders();
            } catch (KafkaException | IllegalStateException e) {
                // The send below fails for the same reason, and is counted.
            }
        }
        int length = payloads.length(next);
        int partition = partitioner.next(length + RECORD_OVERHEAD, stickyBytes);
        Send send = transactions == null
                ? new Send(partition, length, due, now)
                : new TransactionalSend(transactions.open(), partition, length, due, now);
        byte[] bytes = payloads.sameSize() ? value.array() : new byte[length];
        System.arraycopy(payloads.bytes(), payloads.start(next), bytes, 0, length);
        TrackingId.Place place = payloads.place(next);
        trackingId.write(place == TrackingId.Place.Header ? header : value, 0, place, index, send.sequence, due);
        if (payloads.alwaysInHeader()) {
            trackingId.write(header, 0, TrackingId.Place.Header, index, send.sequence, due);
        }
        next = next + 1 == payloads.count() ? 0 : next + 1;
        TopicPartition target = partitions.get(partition);
        try {
            if (transactions != null) {
                transactions.add(due, now);
            }
            var unused = producer.send(
                    new ProducerRecord<>(
                            target.topic(),
                            target.partition(),
                            null,
                            partitioner.key(),
                            bytes,
                            place == TrackingId.Place.Header || payloads.alwaysInHeader() ? headers : null),
                    send);
        } catch (KafkaException | IllegalStateException e) {
            send.onCompletion(null, e);
        }
        if (transactions != null) {
            transactions.commitIfDue();
        }
        return 1;
    }

    @Override
    public void idle(long nanos) {
        LockSupport.parkNanos(transactions == null ? nanos : Math.min(nanos, transactions.nanosLeft()));
        if (transactions != null) {
            transactions.commitIfDue();
        }
    }

    @Override
    public void flush() {
        if (transactions != null) {
            transactions.commit();
        } else if (!abandoned) {
            producer.flush();
        }
        // A closed producer fails its pending records on its own thread. Wait until they have been counted.
        Waiter.UNSTOPPABLE.until(() -> stats.pending() <= 0, Waiter.in(Duration.ofSeconds(3)));
    }

    @Override
    public void failPending() {
        abandoned = true;
        producer.close(Duration.ZERO);
        if (transactions != null) {
            transactions.interrupt();
        }
    }

    /** Also updates {@code stickyBytes}, because Kafka's sticky partitioner counts compressed bytes. */
    @Override
    public ClientGauges gauges() {
        ClientGauges gauges = metrics.read();
        stickyBytes = (long) (STICKY_BATCHES
                * (double) batchBytes
                * Math.max(1, requireNonNullElse(gauges.compressionRatio(), 1.0)));
        return new ClientGauges(
                gauges.wireBytes(),
                gauges.bufferWaitNanos() + waitedNanos,
                gauges.throttleMs(),
                gauges.compressionRatio(),
                gauges.metrics());
    }

    @Override
    public void resetThrottleTime() {
        metrics.resetThrottleTime();
    }

    /** Classifies an error. The client wraps the cause of a fatal one, and fails pending records when it closes. */
    private SendFailure failure(Exception thrown) {
        Throwable cause = !(thrown instanceof ApiException) && thrown.getCause() instanceof ApiException wrapped
                ? wrapped
                : thrown;
        return abandoned && !(cause instanceof ApiException) ? SendFailure.UNANSWERED : SendFailure.of(cause);
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    /** This reads the producer's own cache of the metadata, once it has one. */
    private void refreshLeaders() {
        for (String topic : partitions.topics()) {
            for (PartitionInfo info : producer.partitionsFor(topic)) {
                int partition = partitions.number(new TopicPartition(topic, info.partition()));
                if (partition >= 0 && info.leader() != null && !info.leader().isEmpty()) {
                    stats.brokers.setLeader(partition, info.leader().id());
                }
            }
        }
    }
}
