package io.kafkabench.core.run;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.BenchmarkStatusBuilder;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.report.Control;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells the driver what to do next, in this order: store the results, write the status, emit the events, publish the
 * control document, and take the action. A crash may interrupt any part, and any part may be repeated.
 *
 * @param stepResult the result of a step that has just ended
 * @param runResult the result of a run that has just ended
 * @param control the control document to publish, if there is one
 * @param recheck when to call the state machine again even if nothing changes; absent if the benchmark is idle
 * @param live the current step's results so far
 */
public record Transition(
        @Nullable StepResult stepResult,
        @Nullable RunResult runResult,
        BenchmarkStatus status,
        List<Event> events,
        @Nullable Control control,
        Action action,
        @Nullable Duration recheck,
        @Nullable LiveResults live) {
    public enum Action {
        None,
        /** Create each worker that does not exist and has never reported. */
        Launch,
        /** Stop the workers that are still running. */
        StopWorkers,
        /** Start a task that deletes {@code status.run.kafkaObjects}. */
        CleanUp,
        /**
         * Remove the run's permissions, anything of it that still runs, and the runs that have left the history. This
         * is the only action that is taken before the status is written.
         */
        Release
    }

    public record Event(boolean warning, Notice notice) {}

    /** Returns this transition with a warning that the driver could not store a result. The verdict is unchanged. */
    public Transition withResultNotStored(String why) {
        List<Notice> warnings = requireNonNullElse(status.warnings(), List.of());
        if (warnings.stream().anyMatch(warning -> warning.is(Reason.ResultNotStored))) {
            return this;
        }
        Notice warning = Notice.of(
                Reason.ResultNotStored, "The full result could not be stored, so the status is all there is: " + why);
        BenchmarkStatus warned = BenchmarkStatusBuilder.builder(status)
                .warnings(Stream.concat(warnings.stream(), Stream.of(warning)).toList())
                .build();
        return new Transition(
                stepResult,
                runResult == null ? null : runResult.with(warned, List.of()),
                warned,
                Stream.concat(events.stream(), Stream.of(new Event(true, warning)))
                        .toList(),
                control,
                action,
                recheck,
                live);
    }
}
