package io.kafkabench.worker.engine.client;

import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.RetriableCommitFailedException;

/**
 * Commits offsets after each poll, like an application that turns {@code enable.auto.commit} off. At most one commit is
 * in flight, so that they cannot pile up behind a slow coordinator. Only the consumer's thread may use it.
 */
final class OffsetCommitter {
    private final KafkaConsumer<?, ?> consumer;
    private boolean uncommitted;
    private boolean inFlight;

    OffsetCommitter(KafkaConsumer<?, ?> consumer) {
        this.consumer = consumer;
    }

    /** Call this after every record of a poll has been processed. */
    void polled(boolean anyRecords) {
        uncommitted |= anyRecords;
        if (uncommitted && !inFlight) {
            uncommitted = false;
            inFlight = true;
            consumer.commitAsync((offsets, failure) -> {
                inFlight = false;
                uncommitted |= failure instanceof RetriableCommitFailedException;
            });
        }
    }
}
