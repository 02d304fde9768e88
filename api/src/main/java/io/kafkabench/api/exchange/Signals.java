package io.kafkabench.api.exchange;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the driver has learnt from some workers and passes on to all, within one step.
 *
 * @param open every worker has turned up, and the step's names are on record, so its topics may be made
 * @param fleet the stage that every worker has reached
 * @param start when the warm-up begins, by worker 0's clock
 * @param ends for each partition, the offset after the last record to read: of the backlog from {@code Ready}, and of everything from {@code Produced}
 * @param cut the step is hopeless, and ends now
 */
public record Signals(
        boolean open,
        WorkerStage fleet,
        @Nullable Layout layout,
        @Nullable Instant start,
        List<Long> ends,
        boolean cut) {
    public static final Signals NONE = new Signals(false, WorkerStage.Connecting, null, null, List.of(), false);

    public Signals withFleet(WorkerStage stage) {
        return new Signals(open, stage.reached(fleet) ? stage : fleet, layout, start, ends, cut);
    }
}
