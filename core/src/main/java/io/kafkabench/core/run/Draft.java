package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.CombinationStatus;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.Spread;
import io.kafkabench.api.status.StepStatus;
import io.kafkabench.api.status.Summary;
import io.kafkabench.api.status.ThresholdResult;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The next move while it is being decided: the last status, open to change. */
final class Draft {
    private static final Duration RECHECK = Duration.ofSeconds(2);

    final Benchmark benchmark;
    final Observation seen;
    final Platform platform;
    final List<Move.Event> events = new ArrayList<>();
    final List<Notice> warnings;

    @Nullable
    Control control;

    Move.Action action = Move.Action.None;

    @Nullable
    Duration recheck = RECHECK;

    @Nullable
    Phase phase;

    @Nullable
    Summary summary;

    @Nullable
    Results live;

    @Nullable
    RunDraft run;

    @Nullable
    Instant nextRunTime;

    Findings findings;
    List<HistoryEntry> history;
    private @Nullable String reason;
    private @Nullable String message;

    /** The parts of a status that a run's steps fill in. */
    record Findings(
            @Nullable Results results,
            List<ThresholdResult> thresholds,
            @Nullable Capacity capacity,
            List<Spread> spread,
            List<StepStatus> steps,
            int stepCount,
            List<CombinationStatus> combinations,
            @Nullable String baseline) {
        static final Findings NONE = ofSteps(List.of());

        static Findings ofSteps(List<StepStatus> steps) {
            return new Findings(null, List.of(), null, List.of(), steps, steps.size(), List.of(), null);
        }
    }

    Draft(Benchmark benchmark, Observation seen, Platform platform) {
        this.benchmark = benchmark;
        this.seen = seen;
        this.platform = platform;
        BenchmarkStatus last = benchmark.status();
        phase = last.phase();
        reason = last.reason();
        message = last.message();
        summary = last.summary();
        run = last.run() == null ? null : new RunDraft(last.run());
        warnings = new ArrayList<>(orNone(last.warnings()));
        history = orNone(last.history());
        nextRunTime = last.nextRunTime();
        findings = new Findings(
                last.results(),
                orNone(last.thresholds()),
                last.capacity(),
                orNone(last.spread()),
                orNone(last.steps()),
                orNone(last.steps()).size() + requireNonNullElse(last.stepsOmitted(), 0),
                orNone(last.combinations()),
                last.baseline());
    }

    Instant now() {
        return seen.now().truncatedTo(ChronoUnit.MILLIS);
    }

    RunDraft run() {
        return requireNonNull(run);
    }

    void enter(RunStage stage) {
        run().stage = stage;
        run().stageTime = now();
    }

    Duration inStage() {
        return Duration.between(run().stageTime, now());
    }

    void show(Phase next, Reason why, String words) {
        show(next, Notice.of(why, words));
    }

    void show(Phase next, Notice why) {
        phase = next;
        reason = why.reason();
        message = why.message();
    }

    boolean shows(Reason why) {
        return why.name().equals(reason);
    }

    /** Shows the notice, with an Event if its reason is news. */
    void announce(Phase next, Notice why, boolean warning) {
        if (!why.reason().equals(reason)) {
            events.add(new Move.Event(warning, why));
        }
        show(next, why);
    }

    void warn(Notice warning) {
        if (!warnings.contains(warning)) {
            warnings.add(warning);
            events.add(new Move.Event(true, warning));
        }
    }

    /** Does nothing if the status has a warning with this reason. */
    void warnOnce(Notice warning) {
        if (warnings.stream().noneMatch(shown -> shown.reason().equals(warning.reason()))) {
            warn(warning);
        }
    }

    Move move() {
        return new Move(StatusSize.fit(this::status, findings), control, action, List.copyOf(events), recheck, live);
    }

    BenchmarkStatus status(Findings shown) {
        int omitted = shown.stepCount() - shown.steps().size();
        Phase current = requireNonNullElse(phase, Phase.Pending);
        return new BenchmarkStatus(
                benchmark.generation(),
                current,
                reason,
                message,
                Conditions.of(
                        current,
                        requireNonNullElse(reason, current.name()),
                        requireNonNullElse(message, ""),
                        benchmark,
                        now()),
                run == null ? null : run.status(),
                nextRunTime,
                summary,
                shown.results(),
                shown.capacity(),
                orAbsent(shown.spread()),
                orAbsent(shown.steps()),
                omitted == 0 ? null : omitted,
                orAbsent(shown.combinations()),
                shown.baseline(),
                orAbsent(history),
                orAbsent(shown.thresholds()),
                orAbsent(warnings));
    }

    private static <T> List<T> orNone(@Nullable List<T> list) {
        return list == null ? List.of() : list;
    }

    static <T> @Nullable List<T> orAbsent(List<T> list) {
        return list.isEmpty() ? null : List.copyOf(list);
    }
}
