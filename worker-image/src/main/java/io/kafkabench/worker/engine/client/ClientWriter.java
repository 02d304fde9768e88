package io.kafkabench.worker.engine.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.protocol.client.ClientConfig;
import io.kafkabench.protocol.plan.Workload;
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
import io.kafkabench.worker.topics.Partitions;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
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

    /** One call sends records of about this many bytes, which takes some microseconds, and reads the clock only once. */
    private static final int BYTES_PER_CALL = 4096;

    private static final int MAX_PER_CALL = 32;
    private static final long LEADER_REFRESH_NANOS = 1_000_000_000;

    private final StepTime time;
    private final Partitions partitions;
    private final Payloads payloads;
    private final Partitioner partitioner;
    private final TrackingId trackingId;
    private final ProducerStats stats;
    private final SendCallbacks callbacks;
    private final int index;
    private final KafkaProducer<byte[], byte[]> producer;
    private final ClientMetrics metrics;
    private final @Nullable Transactions transactions;
    private final int batchBytes;
    private final long maxUnacknowledged;
    private final int recordsPerCall;
    private final SenderPriority senderPriority;
    private final boolean kafkaPartitions;
    private final byte[] key;
    private final ByteBuffer value;
    private final ByteBuffer header = ByteBuffer.allocate(TrackingId.BYTES);
    private final Header trackingHeader = TrackingId.header(header.array());
    private final List<Header> headers = new ArrayList<>();
    private volatile long stickyBytes;
    private volatile boolean abandoned;

    private volatile long waitedNanos;

    private int next;
    private long leadersReadAt;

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
        this.callbacks = new SendCallbacks(step, stats, this::failure);
        this.index = index;
        this.batchBytes = config.getInt(ProducerConfig.BATCH_SIZE_CONFIG);
        this.stickyBytes = (long) STICKY_BATCHES * batchBytes;
        this.maxUnacknowledged = ClientConfig.maxUnacknowledged(
                config.getLong(ProducerConfig.BUFFER_MEMORY_CONFIG),
                (int) Math.max(1, payloads.meanBytes()),
                !config.getString(ProducerConfig.COMPRESSION_TYPE_CONFIG).equals("none"));
        this.senderPriority = new SenderPriority(payloads.meanBytes());
        this.kafkaPartitions = workload.kafkaPartitions();
        this.key = new byte[workload.records().keyBytes()];
        this.value = ByteBuffer.allocate(payloads.sameSize() ? payloads.values().largest() : 0);
        this.next = payloads.firstOf(index, workload.producers().count());
        this.producer = new KafkaProducer<>(CheckedPartitioner.around(settings, config));
        Threads.watchKafkaThreads();
        this.metrics = new ClientMetrics(producer.metrics());
        this.transactions = workload.producers().transaction() == null
                ? null
                : new Transactions(
                        producer,
                        workload.producers().transaction(),
                        time,
                        () -> stats.newTransaction(kafkaPartitions),
                        () -> abandoned,
                        this::failure);
        this.recordsPerCall =
                transactions != null ? 1 : Math.max(1, Math.min(MAX_PER_CALL, BYTES_PER_CALL / payloads.largest()));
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
        long pending = transactions == null ? stats.pending() : transactions.pending();
        if (pending >= maxUnacknowledged) {
            idle(200_000);
            waitedNanos = waitedNanos + time.now() - now;
            return 0;
        } else if (spacing == 0 && senderPriority.yielded(pending)) {
            return 0;
        }
        if (Math.abs(now - leadersReadAt) > LEADER_REFRESH_NANOS) {
            leadersReadAt = now;
            try {
                refreshLeaders();
            } catch (KafkaException | IllegalStateException e) {
                // The send below fails for the same reason, and is counted.
            }
            callbacks.requireSamePartitions();
        }
        int most = (int) Math.min(count, recordsPerCall);
        long completed = stats.completed();
        SendCallbacks.Call call =
                new SendCallbacks.Call(callbacks, due, spacing, now, transactions == null ? null : transactions.open());
        int taken = 0;
        // A send that blocks either fails, or gets the room of records that have completed. Either way, the records
        // after it need a later time of sending.
        do {
            send(call, taken++);
        } while (taken < most && stats.completed() == completed);
        if (transactions != null) {
            transactions.commitIfDue();
        }
        return taken;
    }

    private void send(SendCallbacks.Call call, int inCall) {
        int record = next;
        next = payloads.after(record);
        int partition = partitioner.next(record, stickyBytes);
        SendCallbacks.Send send = callbacks.sent(call, inCall, partition, payloads.bytes(record));
        long due = call.due(inCall);
        byte[] bytes = payloads.values().copy(record, value.array());
        TrackingId.Place place = payloads.place(record);
        if (place != TrackingId.Place.Header) {
            trackingId.write(
                    bytes == value.array() ? value : ByteBuffer.wrap(requireNonNull(bytes)),
                    0,
                    place,
                    index,
                    send.sequence(),
                    due);
        }
        TopicPartition target = partitions.get(partition);
        try {
            if (transactions != null) {
                transactions.add(due, call.sentAt());
            }
            var unused = producer.send(
                    new ProducerRecord<>(
                            target.topic(),
                            kafkaPartitions ? null : Integer.valueOf(target.partition()),
                            null,
                            partitioner.key() == Partitioner.NO_KEY
                                    ? null
                                    : payloads.keys().strings().copy(partitioner.key(), key),
                            bytes,
                            headers(record, place, send)),
                    send);
        } catch (KafkaException | IllegalStateException e) {
            send.onCompletion(null, e);
        }
    }

    private @Nullable List<Header> headers(int record, TrackingId.Place place, SendCallbacks.Send send) {
        List<Header> own = payloads.headers(record).list();
        if (place != TrackingId.Place.Header && !payloads.alwaysInHeader()) {
            return own.isEmpty() ? null : own;
        }
        trackingId.write(header, 0, TrackingId.Place.Header, index, send.sequence(), send.due());
        headers.clear();
        headers.addAll(own);
        headers.add(trackingHeader);
        return headers;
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
        callbacks.requireSamePartitions();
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
                gauges.metrics(),
                gauges.bytesByBroker());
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
