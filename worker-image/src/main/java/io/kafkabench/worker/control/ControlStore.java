package io.kafkabench.worker.control;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds the control document and a worker's reports, as ConfigMaps or local files. Calls may block or throw. */
public interface ControlStore extends AutoCloseable {
    /** Claims this worker's index for the calling process. Returns false if another process has ever claimed it. */
    boolean claim(String identity);

    /** Returns the control document, or empty if the run's documents have been deleted. */
    Optional<String> control();

    /** Passes each new control document to the listener, or empty once it is deleted, until the store is closed. */
    void watch(java.util.function.Consumer<Optional<String>> listener);

    /**
     * Replaces the report. A final report is stored no later than the report that announces it, and stays until the
     * next final report, or an empty one, which removes it. Throws {@link AccessRevokedException} once the run's documents are permanently gone.
     */
    void publish(String report, byte @Nullable [] finalReport);

    @Override
    void close();

    /** Says that the API server is overloaded, and how long it asked its clients to wait. */
    final class ThrottledException extends RuntimeException {
        final Duration retryAfter;

        ThrottledException(Duration retryAfter) {
            super("the API server is overloaded");
            this.retryAfter = retryAfter;
        }
    }

    final class AccessRevokedException extends RuntimeException {}
}
