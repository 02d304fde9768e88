package io.kafkabench.worker.engine;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.Layout;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.worker.clock.StepTime;
import io.kafkabench.worker.connect.ClientSettings;
import io.kafkabench.worker.payload.Payloads;
import io.kafkabench.worker.payload.Routing;
import io.kafkabench.worker.topics.Partitions;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What all of a worker's clients share during one step. {@code payloads} is absent on a worker with no producers. */
public record StepContext(
        StepPlan plan,
        Layout layout,
        Partitions partitions,
        ClientSettings settings,
        StepTime time,
        @Nullable Payloads payloads,
        Function<Integer, Routing> routing) {
    /** The size of the largest record that a consumer is likely to meet. */
    public int recordBytes() {
        return requireNonNullElse(layout.largestRecordBytes(), plan.records().size());
    }
}
