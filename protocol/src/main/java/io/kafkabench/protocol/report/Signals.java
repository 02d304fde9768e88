package io.kafkabench.protocol.report;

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
 * @param abortStep true if a search step is so far below its rate that it should end now
 * @param workerStarts true if the only worker starts the step as soon as it is ready, and tells the driver when that was
 * @param workloads how far the slowest worker has come in each
 */
@RecordBuilder
public record Signals(
        boolean mayCreateTopics,
        WorkerStage slowestStage,
        @Nullable StepLayout layout,
        @Nullable Instant start,
        boolean abortStep,
        Disruptions disruptions,
        List<WorkloadProgress> workloads,
        boolean workerStarts) {
    public static final Signals NONE =
            new Signals(false, WorkerStage.Connecting, null, null, false, new Disruptions(0, 0), List.of(), false);

    /**
     * Counts the first of worker 0's {@link DisruptionAttempt}s.
     *
     * @param allowed how many it may carry out
     * @param announced how many have had an Event about their outcome
     */
    public record Disruptions(int allowed, int announced) {}

    /** Returns the signals with the layout and the start of a worker that need not wait for them. */
    public Signals following(@Nullable StepLayout ownLayout, @Nullable Instant ownStart) {
        return !workerStarts || start != null
                ? this
                : SignalsBuilder.builder(this)
                        .layout(layout != null ? layout : ownLayout)
                        .start(ownStart)
                        .build();
    }

    public Signals withSlowestStage(WorkerStage stage) {
        return slowestStage.reached(stage)
                ? this
                : SignalsBuilder.builder(this).slowestStage(stage).build();
    }
}
