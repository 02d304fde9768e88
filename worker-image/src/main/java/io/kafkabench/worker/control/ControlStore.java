package io.kafkabench.worker.control;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a worker reads the control document and leaves its reports: ConfigMaps in a cluster, files in a local run. Calls may block, and may throw. */
public interface ControlStore extends AutoCloseable {
    /** Takes this worker's slot. False if another process has ever taken it. */
    boolean claim(String identity);

    /** Empty if the run's documents are gone. */
    Optional<String> control();

    /** Calls back with each new control document, and with nothing once it has been deleted, until the store is closed. */
    void watch(java.util.function.Consumer<Optional<String>> listener);

    /** Replaces the report. Throws {@link AccessRevokedException} once the run's documents are gone for good. A final report is there before the report that announces it, and stays until the next. */
    void publish(String report, byte @Nullable [] finalReport);

    @Override
    void close();

    final class AccessRevokedException extends RuntimeException {}
}
