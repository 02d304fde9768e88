package io.kafkabench.worker.engine.client;

import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.stats.SendFailure;
import io.kafkabench.worker.stats.TransactionStats;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Runs one producer's transactions. Records are not counted until their transaction has committed or failed. */
final class Transactions {
    private final Producer<byte[], byte[]> producer;
    private final long lengthNanos;
    private final StepTime time;
    private final Supplier<TransactionStats> fresh;
    private final BooleanSupplier abandoned;
    private final Function<Exception, SendFailure> classify;
    private TransactionStats open;
    private long commitAt;
    private volatile @Nullable Thread committing;

    Transactions(
            Producer<byte[], byte[]> producer,
            Duration length,
            StepTime time,
            Supplier<TransactionStats> fresh,
            BooleanSupplier abandoned,
            Function<Exception, SendFailure> classify) {
        this.classify = classify;
        this.open = fresh.get();
        this.producer = producer;
        this.lengthNanos = length.toNanos();
        this.time = time;
        this.fresh = fresh;
        this.abandoned = abandoned;
    }

    TransactionStats open() {
        return open;
    }

    void add(long due, long sentAt) {
        boolean first = open.isEmpty();
        open.sent(due, sentAt);
        if (first) {
            commitAt = System.nanoTime() + lengthNanos;
            producer.beginTransaction();
        }
    }

    long pending() {
        return open.pending();
    }

    long nanosLeft() {
        return open.isEmpty() ? Long.MAX_VALUE : commitAt - System.nanoTime();
    }

    void commitIfDue() {
        // Kafka refuses every further record of a transaction in which one has failed.
        if (nanosLeft() <= 0 || open.hasFailures()) {
            commit();
        }
    }

    void commit() {
        if (open.isEmpty()) {
            return;
        }
        long began = time.now();
        committing = Thread.currentThread();
        RuntimeException failure = open.hasFailures()
                ? new KafkaException("A record of the transaction failed")
                : retryOnTimeout(producer::commitTransaction);
        // After a fatal error the abort fails too, and so does every later send, with that error as its cause.
        if (failure != null) {
            retryOnTimeout(producer::abortTransaction);
        }
        committing = null;
        if (failure == null) {
            open.committed(began, time.now());
        } else {
            open.aborted(began, time.now(), classify.apply(failure));
            open = fresh.get();
        }
    }

    /** Interrupts a thread that is waiting for a commit, because closing the producer does not always wake it. */
    void interrupt() {
        Optional.ofNullable(committing).ifPresent(Thread::interrupt);
    }

    /** Repeats a call that times out, which is all that Kafka allows then. Returns the failure, or null. */
    private @Nullable RuntimeException retryOnTimeout(Runnable call) {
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
