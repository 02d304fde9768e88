package io.kafkabench.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds what the driver has learned from the workers' reports during one step, and passes on to all workers.
 *
 * @param mayCreateTopics true once every worker has reported and the step's topic names are stored in the status
 * @param slowestStage the stage that every worker has reached
 * @param start when the warm-up begins, by worker 0's clock
 * @param ends per partition, the offset after the last record to read. From {@code Ready} on, it is the end of the
 *     backlog. From {@code Produced} on, it is the end of all records.
 * @param abortStep true if a search step is so far below its rate that it should end now
 * @param workloads set in place of {@code ends} in a step with named workloads
 */
@RecordBuilder
public record Signals(
        @JsonProperty("open") boolean mayCreateTopics,
        @JsonProperty("fleet") WorkerStage slowestStage,
        @Nullable TopicLayout layout,
        @Nullable Instant start,
        List<Long> ends,
        @JsonProperty("cut") boolean abortStep,
        @Nullable Disruptions disruptions,
        @Nullable List<WorkloadProgress> workloads) {
    public static final Signals NONE =
            new Signals(false, WorkerStage.Connecting, null, null, List.of(), false, null, null);

    /**
     * Counts the first of worker 0's {@link DisruptionAttempt}s.
     *
     * @param allowed how many it may carry out
     * @param announced how many have had an Event about their outcome
     */
    public record Disruptions(int allowed, int announced) {
        public static final Disruptions NONE = new Disruptions(0, 0);
    }

    public Signals withSlowestStage(WorkerStage stage) {
        return new Signals(
                mayCreateTopics,
                stage.reached(slowestStage) ? stage : slowestStage,
                layout,
                start,
                ends,
                abortStep,
                disruptions,
                workloads);
    }
}
