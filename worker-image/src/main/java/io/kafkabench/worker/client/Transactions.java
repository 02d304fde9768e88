package io.kafkabench.worker.client;

import io.kafkabench.worker.clock.StepTime;
import io.kafkabench.worker.tally.ProducerTally;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ApiException;
import org.jspecify.annotations.Nullable;

/** One producer's transactions. Its records stay out of the accounts until their transaction has committed or failed. */
final class Transactions {
    private final Producer<byte[], byte[]> producer;
    private final long lengthNanos;
    private final StepTime time;
    private final ProducerTally tally;
    private final BooleanSupplier abandoned;
    private final List<ClientWriter.Held> open = new ArrayList<>();
    private long commitAt;
    private volatile @Nullable Thread committing;

    Transactions(
            Producer<byte[], byte[]> producer,
            Duration length,
            StepTime time,
            ProducerTally tally,
            BooleanSupplier abandoned) {
        this.producer = producer;
        this.lengthNanos = length.toNanos();
        this.time = time;
        this.tally = tally;
        this.abandoned = abandoned;
    }

    void add(ClientWriter.Held send) {
        open.add(send);
        if (open.size() == 1) {
            commitAt = System.nanoTime() + lengthNanos;
            producer.beginTransaction();
        }
    }

    long nanosLeft() {
        return open.isEmpty() ? Long.MAX_VALUE : commitAt - System.nanoTime();
    }

    void commitIfDue() {
        if (nanosLeft() <= 0) {
            commit();
        }
    }

    void commit() {
        if (open.isEmpty()) {
            return;
        }
        long began = time.now();
        committing = Thread.currentThread();
        RuntimeException failure = untilAnswered(producer::commitTransaction);
        // After a fatal error the abort fails too, and so does every later send, with that error as its cause.
        if (failure != null) {
            untilAnswered(producer::abortTransaction);
        }
        committing = null;
        long ended = time.now();
        if (failure == null && began >= 0) {
            tally.committed(ended - began);
        }
        long lastWrite =
                open.stream().mapToLong(ClientWriter.Held::answeredAt).max().orElse(began);
        tally.stalled(Math.max(began, lastWrite), ended);
        open.forEach(send ->
                send.settle(failure != null && failure.getCause() instanceof ApiException cause ? cause : failure));
        open.clear();
    }

    /** Closing a producer does not always wake a thread that waits for its commit. */
    void interrupt() {
        Optional.ofNullable(committing).ifPresent(Thread::interrupt);
    }

    /** A call that timed out may yet succeed, and Kafka allows only repeating it. */
    private @Nullable RuntimeException untilAnswered(Runnable call) {
        while (true) {
            try {
                call.run();
                return null;
            } catch (KafkaException | IllegalStateException e) {
                Thread.interrupted();
                if (!(e instanceof org.apache.kafka.common.errors.TimeoutException) || abandoned.getAsBoolean()) {
                    return e;
                }
            }
        }
    }
}
