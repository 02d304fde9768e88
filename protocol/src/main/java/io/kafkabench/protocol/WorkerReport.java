package io.kafkabench.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Notice;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A worker's small, frequent report.
 *
 * @param layout from worker 0, until the step starts
 * @param owned from worker 0: what it may have made in Kafka and has not deleted
 * @param notDeletedBecause why the deletion of {@code owned} failed, once it has
 * @param blocker what has kept it from being ready, or from deleting its topics, for a while
 * @param ends as in {@link Signals}, of this worker's own records
 * @param live its figures so far, with two-digit histograms; they stand in for the final report of a worker that dies
 */
@RecordBuilder
public record WorkerReport(
        int format,
        String runId,
        int worker,
        int step,
        WorkerStage stage,
        Instant sentAt,
        @Nullable TopicLayout layout,
        @JsonProperty("held") KafkaObjects owned,
        @Nullable String notDeletedBecause,
        @JsonProperty("obstacle") @Nullable Notice blocker,
        @Nullable Fault fault,
        List<Notice> warnings,
        List<Long> ends,
        @Nullable WorkerMetrics live) {

    public record Fault(Instant time, Notice cause) {}

    public Leftovers leftovers() {
        return Leftovers.of(owned, notDeletedBecause);
    }
}
