package io.kafkabench.worker.runtime;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;

/** Does all waiting for a worker's main thread, so that each wait has a deadline and ends when the worker stops. */
public final class Waiter {
    /** Ignores a stop. It is for clean-up, which must continue after one. */
    public static final Waiter UNSTOPPABLE = new Waiter(() -> {});

    private static final Duration POLL_INTERVAL = Duration.ofMillis(10);

    private static final Duration QUICK_CALL = Duration.ofMillis(50);

    private final Runnable checkpoint;

    /** Ends a step that was told to stop. */
    public static final class StoppedException extends RuntimeException {}

    /** {@code checkpoint} runs repeatedly during a wait, and throws to end it. */
    public Waiter(Runnable checkpoint) {
        this.checkpoint = checkpoint;
    }

    /** Returns a deadline this far in the future, as a value of {@link System#nanoTime}. */
    public static long in(Duration time) {
        return System.nanoTime() + time.toNanos();
    }

    /** Waits until the condition holds. Returns false if the deadline comes first. */
    public boolean until(BooleanSupplier condition, long deadline) {
        return until(condition, deadline, POLL_INTERVAL);
    }

    public boolean until(BooleanSupplier condition, long deadline, Duration pollInterval) {
        while (true) {
            checkpoint.run();
            if (condition.getAsBoolean()) {
                return true;
            }
            long left = deadline - System.nanoTime();
            if (left <= 0) {
                return false;
            }
            LockSupport.parkNanos(Math.min(left, pollInterval.toNanos()));
        }
    }

    public void pause(Duration time) {
        until(() -> false, in(time));
    }

    /** Returns the result of an admin call, or throws the Kafka exception that it failed with. */
    public <T> T get(Future<T> future, long deadline) {
        // Most calls are answered within a few milliseconds, and a step's start waits for many in a row.
        if (!until(future::isDone, Math.min(deadline, in(QUICK_CALL)), Duration.ofMillis(1))
                && !until(future::isDone, deadline)) {
            throw new org.apache.kafka.common.errors.TimeoutException("an admin request timed out");
        }
        try {
            return future.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e.getCause());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}
