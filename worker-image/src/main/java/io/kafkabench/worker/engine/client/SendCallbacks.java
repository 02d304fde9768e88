package io.kafkabench.worker.engine.client;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.WorkerException;
import io.kafkabench.worker.stats.ProducerStats;
import io.kafkabench.worker.stats.SendFailure;
import io.kafkabench.worker.stats.TransactionStats;
import io.kafkabench.worker.topics.Partitions;
import java.util.function.Function;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Counts the outcome of each record that a {@code KafkaProducer} sends. The GC copies a callback for every buffered
 * record, so a callback holds as little as it can, and shares the rest with those of the same call.
 */
final class SendCallbacks {
    /** A sequence number has this many bits, and a record's place in its call takes those above. */
    private static final int SEQUENCE_BITS = 48;

    private final ProducerStats stats;
    private final StepTime time;
    private final Partitions partitions;
    private final boolean kafkaPartitions;
    private final Function<Exception, SendFailure> classify;
    private volatile @Nullable String grownTopic;

    SendCallbacks(LoadContext step, ProducerStats stats, Function<Exception, SendFailure> classify) {
        this.stats = stats;
        this.time = step.time();
        this.partitions = step.partitions();
        this.kafkaPartitions = step.workload().kafkaPartitions();
        this.classify = classify;
    }

    /** Holds the times of the records that one call sends. {@code transaction} is the open one, if there is one. */
    record Call(
            SendCallbacks owner,
            long firstDue,
            double spacing,
            long sentAt,
            @Nullable TransactionStats transaction) {
        long due(int index) {
            return spacing == 0 ? firstDue : firstDue + (long) (index * spacing);
        }
    }

    record Send(Call call, int partition, int bytes, long indexAndSequence) implements Callback {
        long sequence() {
            return indexAndSequence & ((1L << SEQUENCE_BITS) - 1);
        }

        long due() {
            return call.due((int) (indexAndSequence >>> SEQUENCE_BITS));
        }

        @Override
        public void onCompletion(@Nullable RecordMetadata metadata, @Nullable Exception exception) {
            call.owner().completed(this, metadata, exception);
        }
    }

    /** Counts a record as sent, and returns its callback. */
    Send sent(Call call, int index, int partition, int bytes) {
        long sequence = stats.recordSent(kafkaPartitions ? 0 : partition, call.due(index), 1, bytes);
        return new Send(call, partition, bytes, (long) index << SEQUENCE_BITS | sequence);
    }

    private void completed(Send send, @Nullable RecordMetadata metadata, @Nullable Exception exception) {
        int partition = kafkaPartitions ? chosenByKafka(metadata) : send.partition();
        TransactionStats transaction = send.call().transaction();
        long sentAt = send.call().sentAt();
        if (exception != null && transaction != null) {
            transaction.failed(partition, sentAt, time.now(), classify.apply(exception));
        } else if (exception != null) {
            stats.failed(partition, 1, send.due(), 0, sentAt, time.now(), classify.apply(exception));
        } else if (partition == partitions.count()) {
            grownTopic = requireNonNull(metadata).topic();
        } else if (transaction != null) {
            transaction.acknowledged(
                    partition,
                    send.sequence(),
                    send.bytes(),
                    send.due(),
                    sentAt,
                    time.now(),
                    requireNonNull(metadata).offset() + 1);
        } else {
            stats.acknowledged(
                    partition,
                    send.sequence(),
                    1,
                    send.bytes(),
                    send.due(),
                    0,
                    sentAt,
                    time.now(),
                    requireNonNull(metadata).offset() + 1);
        }
    }

    /** Returns the number of partitions if Kafka chose none, or one that the step does not know. */
    private int chosenByKafka(@Nullable RecordMetadata metadata) {
        int number = metadata == null || metadata.partition() < 0
                ? -1
                : partitions.number(new TopicPartition(metadata.topic(), metadata.partition()));
        return number < 0 ? partitions.count() : number;
    }

    /** Throws if Kafka has written to a new partition. The consumers do not read it, so its records would look lost. */
    void requireSamePartitions() {
        if (grownTopic != null) {
            throw new WorkerException(
                    Reason.TopicUnsuitable,
                    "Topic " + grownTopic
                            + " gained partitions during the run, and KafkaProducer wrote to them, so its records cannot be accounted for. Run again while the topic does not change");
        }
    }
}
