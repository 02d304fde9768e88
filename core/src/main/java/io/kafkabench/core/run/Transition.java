package io.kafkabench.core.run;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.BenchmarkStatusBuilder;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.Control;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a driver what to do next, in this order: store the results, write the status, announce the events, publish the
 * control document, and take the action. A crash may cut off any part, and any part may be repeated.
 *
 * @param stepResult the result of a step that has just ended
 * @param runResult the result of a run that has just ended
 * @param control absent if there is none to publish
 * @param recheck when to look again even if nothing changes; absent when the benchmark is at rest
 * @param live the current step's figures so far
 */
public record Transition(
        @Nullable StepResult stepResult,
        @Nullable RunResult runResult,
        BenchmarkStatus status,
        List<Event> events,
        @Nullable Control control,
        Action action,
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
        /** Remove the run's rights, whatever of it still runs, and runs past the history. This alone is done before the status is written. */
        Release
    }

    public record Event(boolean warning, Notice notice) {}

    /** Returns this transition with a warning that the driver could not store a result. The verdict stands all the same. */
    public Transition withResultNotStored(String why) {
        List<Notice> warnings = requireNonNullElse(status.warnings(), List.of());
        if (warnings.stream().anyMatch(warning -> warning.reason().equals(Reason.ResultNotStored.name()))) {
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
