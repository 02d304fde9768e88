package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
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
import io.kafkabench.core.cluster.BrokerResources;
import io.kafkabench.core.cluster.WatchedClusters;
import io.kafkabench.core.experiment.Baseline;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.plan.StrimziConnection;
import io.kafkabench.core.summary.Conditions;
import io.kafkabench.core.summary.StatusSize;
import io.kafkabench.protocol.kubernetes.Rollouts;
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

    private @Nullable WatchedClusters clusters;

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

    /** Reads the brokers' resources, once for each transition. The spec must be valid. */
    WatchedClusters clusters() {
        if (clusters == null) {
            clusters = platform.kubernetes()
                    .map(api -> WatchedClusters.read(api, benchmark.spec(), benchmark.namespace()))
                    .orElse(WatchedClusters.NONE);
        }
        return clusters;
    }

    /** Returns the spec with plain connection fields. It throws as {@link StrimziConnection#resolve} does. */
    JsonNode resolvedSpec() {
        return StrimziConnection.resolve(benchmark.spec(), (plural, name) -> {
            try {
                return platform.kubernetes()
                        .flatMap(api -> Rollouts.strimzi(
                                api, "kafka", "/namespaces/" + benchmark.namespace() + "/" + plural + "/" + name));
            } catch (BrokerResources.ForbiddenException e) {
                throw new StrimziConnection.NotReadyException(
                        "The operator may not get " + plural + ".kafka.strimzi.io. Upgrade its chart");
            }
        });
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
