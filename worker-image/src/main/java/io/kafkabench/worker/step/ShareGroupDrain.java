package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;

import io.kafkabench.worker.runtime.Waiter;
import java.time.Duration;
import java.util.List;

/** Waits until Kafka says that the share groups have nothing left to deliver. */
final class ShareGroupDrain implements Drain {
    private final PreparedWorkload prepared;
    private final Duration interval;
    private long nextCheck = System.nanoTime();
    private boolean empty;

    ShareGroupDrain(PreparedWorkload prepared) {
        this.prepared = prepared;
        this.interval = Duration.ofMillis(200 + 10L * prepared.worker().run().workers());
    }

    @Override
    public boolean done() {
        if (!empty && System.nanoTime() - nextCheck >= 0) {
            List<Long> ends = prepared.barrier().endsOfAllWorkers();
            // Lag counts from the high watermark, which with acks=1 may still be behind the acknowledged records.
            empty = prepared.log().reaches(ends)
                    && requireNonNull(prepared.shareGroups())
                            .delivered(ends, prepared.log().starts());
            nextCheck = Waiter.in(interval);
        }
        return empty;
    }

    /** By now, a log that is shorter than the acknowledged records has lost them. */
    @Override
    public boolean exhausted() {
        return empty
                || requireNonNull(prepared.shareGroups())
                        .delivered(
                                prepared.barrier().endsOfAllWorkers(),
                                prepared.log().starts());
    }
}
