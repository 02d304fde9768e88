package io.kafkabench.api.exchange;

import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Notice;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A worker's small, frequent report.
 *
 * @param layout from worker 0, until the step starts
 * @param held from worker 0: what it may have made in Kafka and has not deleted
 * @param notDeletedBecause why the deletion of {@code held} failed, once it has
 * @param obstacle what has kept it from being ready, or from deleting its topics, for a while
 * @param ends as in {@link Signals}, of this worker's own records
 * @param live its figures so far, with two-digit histograms; they stand in for the final report of a worker that dies
 */
public record WorkerReport(
        int format,
        String runId,
        int worker,
        int step,
        WorkerStage stage,
        Instant sentAt,
        @Nullable Layout layout,
        KafkaObjects held,
        @Nullable String notDeletedBecause,
        @Nullable Notice obstacle,
        @Nullable Fault fault,
        List<Notice> warnings,
        List<Long> ends,
        @Nullable Figures live) {

    public record Fault(Instant time, Notice cause) {}

    public Leftovers leftovers() {
        return Leftovers.of(held, notDeletedBecause);
    }
}
