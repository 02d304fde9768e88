package io.kafkabench.worker.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.core.plan.MemoryEstimate;
import io.kafkabench.worker.Threads;
import io.kafkabench.worker.Waiter;
import io.kafkabench.worker.clock.StepTime;
import io.kafkabench.worker.engine.ClientGauges;
import io.kafkabench.worker.engine.RecordWriter;
import io.kafkabench.worker.engine.StepContext;
import io.kafkabench.worker.payload.Payloads;
import io.kafkabench.worker.payload.Routing;
import io.kafkabench.worker.payload.Stamp;
import io.kafkabench.worker.tally.ProducerTally;
import io.kafkabench.worker.tally.SendFailure;
import io.kafkabench.worker.tally.TransactionTally;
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
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** A producer on {@code KafkaProducer}. It copies a record before {@code send} returns, so one buffer serves for every value of the same size. */
final class ClientWriter implements RecordWriter {
    /** Under load, Kafka's sticky partitioner stays on a partition for two batches. */
    private static final int BATCHES_A_RUN = 2;

    private static final int RECORD_OVERHEAD = 9;

    private final StepTime time;
    private final Partitions partitions;
    private final Payloads payloads;
    private final Routing routing;
    private final Stamp stamp;
    private final ProducerTally tally;
    private final int index;
    private final KafkaProducer<byte[], byte[]> producer;
    private final ClientMetrics metrics;
    private final @Nullable Transactions transactions;
    private final int batchBytes;
    private final long maxUnanswered;
    private final ByteBuffer value;
    private final ByteBuffer header = ByteBuffer.allocate(Stamp.BYTES);
    private final List<Header> headers = List.of(new RecordHeader(Stamp.HEADER, header.array()));
    private volatile long runBytes;
    private volatile boolean abandoned;
    private volatile long waitedNanos;
    private int next;

    /** One record on its way. It is kept small, since the collector copies one for every record in a full buffer. */
    private class Send implements Callback {
        final int partition;
        final int bytes;
        final long sequence;
        final long due;
        final long sentAt;

        Send(int partition, int bytes, long due, long sentAt) {
            this.partition = partition;
            this.bytes = bytes;
            this.sequence = tally.issue(partition, due, 1, bytes);
            this.due = due;
            this.sentAt = sentAt;
        }

        @Override
        public void onCompletion(@Nullable RecordMetadata metadata, @Nullable Exception exception) {
            if (exception == null) {
                tally.acknowledged(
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
                tally.failed(partition, 1, due, 0, sentAt, time.now(), failure(exception));
            }
        }
    }

    private final class TransactionalSend extends Send {
        private final TransactionTally transaction;

        TransactionalSend(TransactionTally transaction, int partition, int bytes, long due, long sentAt) {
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

    ClientWriter(StepContext step, int index, ProducerTally tally) {
        StepPlan plan = step.plan();
        Map<String, Object> settings = step.settings().producer(plan, index);
        ProducerConfig config = new ProducerConfig(settings);
        this.time = step.time();
        this.partitions = step.partitions();
        this.payloads = requireNonNull(step.payloads());
        this.routing = step.routing().apply(index);
        this.stamp = new Stamp(plan.tag(), plan.producers().count());
        this.tally = tally;
        this.index = index;
        this.batchBytes = config.getInt(ProducerConfig.BATCH_SIZE_CONFIG);
        this.runBytes = (long) BATCHES_A_RUN * batchBytes;
        this.maxUnanswered = MemoryEstimate.maxUnanswered(
                config.getLong(ProducerConfig.BUFFER_MEMORY_CONFIG),
                payloads.sameSize() ? payloads.largest() : plan.records().size(),
                !config.getString(ProducerConfig.COMPRESSION_TYPE_CONFIG).equals("none"));
        this.value = ByteBuffer.allocate(payloads.sameSize() ? payloads.largest() : 0);
        this.next = payloads.firstOf(index, plan.producers().count());
        this.producer = new KafkaProducer<>(settings);
        Threads.watchKafkaThreads();
        this.metrics = new ClientMetrics(producer.metrics());
        this.transactions = plan.producers().transaction() == null
                ? null
                : new Transactions(
                        producer, plan.producers().transaction(), time, tally, () -> abandoned, this::failure);
    }

    @Override
    public void connect() {
        partitions.topics().forEach(producer::partitionsFor);
        if (transactions != null) {
            producer.initTransactions();
        }
    }

    @Override
    public int write(long due, double spacing, long count, long now) {
        if ((tally.issuedRecords() & 63) == 0
                && (transactions == null ? tally.unanswered() : transactions.unanswered()) >= maxUnanswered) {
            idle(200_000);
            waitedNanos = waitedNanos + time.now() - now;
            return 0;
        }
        int length = payloads.length(next);
        int partition = routing.next(length + RECORD_OVERHEAD, runBytes);
        Send send = transactions == null
                ? new Send(partition, length, due, now)
                : new TransactionalSend(transactions.open(), partition, length, due, now);
        byte[] bytes = payloads.sameSize() ? value.array() : new byte[length];
        System.arraycopy(payloads.bytes(), payloads.start(next), bytes, 0, length);
        Stamp.Place place = payloads.place(next);
        stamp.write(place == Stamp.Place.Header ? header : value, 0, place, index, send.sequence, due);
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
                            routing.key(),
                            bytes,
                            place == Stamp.Place.Header ? headers : null),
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
        // An abandoned producer fails its records on its own thread, and they must be in the accounts before anyone
        // reads those.
        Waiter.UNSTOPPABLE.until(() -> tally.unanswered() <= 0, Waiter.in(Duration.ofSeconds(3)));
    }

    @Override
    public void abandon() {
        abandoned = true;
        producer.close(Duration.ZERO);
        if (transactions != null) {
            transactions.interrupt();
        }
    }

    /** Kafka sizes a run by compressed bytes, so each reading also corrects ours. */
    @Override
    public ClientGauges gauges() {
        ClientGauges gauges = metrics.read();
        runBytes = (long)
                (BATCHES_A_RUN * (double) batchBytes * Math.max(1, requireNonNullElse(gauges.compressionRatio(), 1.0)));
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

    /** The client wraps the cause of a fatal error, and fails what it still holds when it is closed. */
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
}
