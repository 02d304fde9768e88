package io.kafkabench.core.run;

import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Notice;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a driver does next, in this order: record the status, announce the events, publish the control, take the
 * action. Every part may be repeated or cut off by a crash.
 *
 * @param control absent if there is none to publish
 * @param recheck when to look again even if nothing changes; absent at rest
 * @param live the current step's figures so far
 */
public record Move(
        BenchmarkStatus status,
        @Nullable Control control,
        Action action,
        List<Event> events,
        @Nullable Duration recheck,
        @Nullable Results live) {

    public enum Action {
        None,
        /** Create each worker that does not exist and has never reported. */
        Launch,
        /** End the workers that are still there. */
        StopWorkers,
        /** Start a task that deletes {@code status.run.kafkaObjects}. */
        CleanUp,
        /** Remove the run's rights, whatever of it still runs, and runs past the history. The one action taken before the status is recorded. */
        Release
    }

    public record Event(boolean warning, Notice notice) {}
}
