package io.kafkabench.worker.engine.client;

import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.RetriableCommitFailedException;

/**
 * Commits after each poll, as an application does that turns {@code enable.auto.commit} off. At most one commit is in
 * flight, so that they cannot pile up behind a slow coordinator. For the consumer's thread.
 */
final class OffsetCommitter {
    private final KafkaConsumer<?, ?> consumer;
    private boolean uncommitted;
    private boolean inFlight;

    OffsetCommitter(KafkaConsumer<?, ?> consumer) {
        this.consumer = consumer;
    }

    /** Call once every record of the poll has been processed. */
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
