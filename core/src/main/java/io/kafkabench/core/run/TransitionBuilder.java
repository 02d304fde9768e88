package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.BenchmarkStatusBuilder;
import io.kafkabench.api.status.HistoryEntry;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.api.status.RunStatusBuilder;
import io.kafkabench.core.experiment.Baseline;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.summary.Conditions;
import io.kafkabench.core.summary.StatusSize;
import io.kafkabench.protocol.report.Control;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Collects the next transition while the handlers decide it. Its status starts as a copy of the last one. */
final class TransitionBuilder {
    private static final Duration RECHECK = Duration.ofSeconds(2);

    final Benchmark benchmark;
    final Observation observation;
    final Platform platform;
    final BenchmarkStatusBuilder status;
    final List<Notice> warnings;
    final List<Transition.Event> events = new ArrayList<>();

    @Nullable
    StepResult stepResult;

    @Nullable
    RunResult runResult;

    @Nullable
    Control control;

    Transition.Action action = Transition.Action.None;

    @Nullable
    Duration recheck = RECHECK;

    @Nullable
    LiveResults live;

    TransitionBuilder(Benchmark benchmark, Observation observation, Platform platform) {
        this.benchmark = benchmark;
        this.observation = observation;
        this.platform = platform;
        this.status = BenchmarkStatusBuilder.builder(benchmark.status()).observedGeneration(benchmark.generation());
        this.warnings = new ArrayList<>(requireNonNullElse(status.warnings(), List.of()));
    }

    Instant now() {
        return observation.now().truncatedTo(ChronoUnit.MILLIS);
    }

    RunStatus run() {
        return requireNonNull(status.run());
    }

    void updateRun(UnaryOperator<RunStatusBuilder> change) {
        status.run(change.apply(RunStatusBuilder.builder(run())).build());
    }

    List<HistoryEntry> history() {
        return requireNonNullElse(status.history(), List.of());
    }

    Baseline baseline(RunPlanner planner) {
        return Baseline.find(planner, benchmark.name(), history(), platform);
    }

    void enter(RunStage stage) {
        updateRun(run -> run.stage(stage).stageTime(now()));
    }

    Duration timeInStage() {
        return Duration.between(run().stageTime(), now());
    }

    void clearResults() {
        status.results(null)
                .workloads(null)
                .thresholds(null)
                .capacity(null)
                .bottleneck(null)
                .disruptions(null)
                .spread(null)
                .steps(null)
                .stepsOmitted(null)
                .combinations(null)
                .baseline(null)
                .choice(null)
                .cluster(null)
                .differences(null);
    }

    void setPhase(Phase phase, Reason reason, String message) {
        setPhase(phase, Notice.of(reason, message));
    }

    void setPhase(Phase phase, Notice why) {
        status.phase(phase).reason(why.reason()).message(why.message());
    }

    boolean hasReason(Reason reason) {
        return reason.name().equals(status.reason());
    }

    /** Sets the phase and its message, and adds an Event if the reason has changed. */
    void announce(Phase phase, Notice why, boolean warning) {
        if (!why.reason().equals(status.reason())) {
            events.add(new Transition.Event(warning, why));
        }
        setPhase(phase, why);
    }

    void warn(Notice warning) {
        warnings.add(warning);
        events.add(new Transition.Event(true, warning));
    }

    BenchmarkStatus buildStatus() {
        BenchmarkStatus whole = status.phase(requireNonNullElse(status.phase(), Phase.Pending))
                .warnings(warnings)
                .build();
        return StatusSize.fit(BenchmarkStatusBuilder.builder(whole)
                .conditions(Conditions.of(whole, now()))
                .build());
    }

    Transition build() {
        return new Transition(
                stepResult, runResult, buildStatus(), List.copyOf(events), control, action, recheck, live);
    }
}
