package io.kafkabench.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the driver has learnt from some workers and passes on to all, within one step.
 *
 * @param mayCreateTopics every worker has turned up, and the step's names are on record, so its topics may be made
 * @param slowestStage the stage that every worker has reached
 * @param start when the warm-up begins, by worker 0's clock
 * @param ends for each partition, the offset after the last record to read: of the backlog from {@code Ready}, and of everything from {@code Produced}
 * @param abortStep the step is hopeless, and ends now
 */
@RecordBuilder
public record Signals(
        @JsonProperty("open") boolean mayCreateTopics,
        @JsonProperty("fleet") WorkerStage slowestStage,
        @Nullable TopicLayout layout,
        @Nullable Instant start,
        List<Long> ends,
        @JsonProperty("cut") boolean abortStep) {
    public static final Signals NONE = new Signals(false, WorkerStage.Connecting, null, null, List.of(), false);

    public Signals withSlowestStage(WorkerStage stage) {
        return new Signals(
                mayCreateTopics, stage.reached(slowestStage) ? stage : slowestStage, layout, start, ends, abortStep);
    }
}
