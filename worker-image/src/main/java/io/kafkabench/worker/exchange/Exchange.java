package io.kafkabench.worker.exchange;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a worker reads the control document and leaves its reports: ConfigMaps in a cluster, files in a local run. Calls may block, and may throw. */
public interface Exchange extends AutoCloseable {
    /** Takes this worker's slot. False if another process has ever taken it. */
    boolean claim(String identity);

    /** Empty if the run's documents are gone. */
    Optional<String> control();

    /** Calls back with each new control document. Some may be missed, so {@link #control} is polled too. */
    void watch(java.util.function.Consumer<String> listener);

    Duration pollInterval();

    /** Replaces the report. A final report is there before the report that announces it, and stays until the next. */
    void publish(String report, byte @Nullable [] finalReport);

    @Override
    void close();
}
