package io.kafkabench.core.sim;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.core.Specs;
import io.kafkabench.core.plan.WorkingPlan;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.core.run.Benchmark;
import io.kafkabench.core.run.Observation;
import io.kafkabench.core.run.ObservedWorker;
import io.kafkabench.core.run.Platform;
import io.kafkabench.core.run.RunStateMachine;
import io.kafkabench.core.run.Transition;
import io.kafkabench.core.schedule.RunQueue;
import io.kafkabench.protocol.Control;
import io.kafkabench.protocol.DisruptionAttempt;
import io.kafkabench.protocol.DisruptionAttemptBuilder;
import io.kafkabench.protocol.FinalReport;
import io.kafkabench.protocol.FinalReportBuilder;
import io.kafkabench.protocol.TopicLayout;
import io.kafkabench.protocol.WorkerReport;
import io.kafkabench.protocol.WorkerReportBuilder;
import io.kafkabench.protocol.WorkerStage;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** Drives the state machine with one worker that is always ready, and sends its final report as soon as a step has started. */
public final class SimulatedRun implements Platform {
    private static final List<TopicLayout.Topic> TOPICS =
            List.of(new TopicLayout.Topic("t", false, null, List.of(0L), List.of(0L)));

    public final List<StepResult> steps = new ArrayList<>();
    public boolean storesResults = true;
    public RunResult baseline;
    public RunResult result;
    private FinalReport last;

    /** Runs a spec in which each workload of each step meets these conditions. */
    public BenchmarkStatus run(String spec, BiFunction<WorkingPlan, Workload, Conditions> conditions) {
        return runReporting(spec, (plan, runId) -> {
            List<FinalReport> parts = plan.workloads().stream()
                    .map(each -> new SimulatedLoad(plan, each, conditions.apply(plan, each)).report(runId))
                    .toList();
            return FinalReportBuilder.builder(parts.get(0))
                    .laterWorkloads(parts.subList(1, parts.size()))
                    .build();
        });
    }

    /** {@code worker} gives the report of a step from its plan and the run's ID. */
    public BenchmarkStatus runReporting(String spec, BiFunction<WorkingPlan, String, FinalReport> worker) {
        Benchmark benchmark = new Benchmark("test", "b", "uid", 1, false, Specs.json(spec), BenchmarkStatus.NONE);
        Control control = null;
        while (benchmark.status().phase() == null || !benchmark.status().phase().isOutcome()) {
            List<ObservedWorker> workers = control == null ? List.of() : List.of(view(control, worker));
            Transition transition = store(RunStateMachine.next(
                    benchmark,
                    new Observation(Instant.EPOCH, control, workers, Observation.CleanUp.NOT_STARTED, null),
                    this));
            benchmark = benchmark.withStatus(transition.status());
            control = transition.control() == null ? control : transition.control();
        }
        return benchmark.status();
    }

    private ObservedWorker view(Control control, BiFunction<WorkingPlan, String, FinalReport> worker) {
        WorkingPlan plan = WorkingPlan.of(control);
        boolean started = control.signals().start() != null;
        if (started) {
            last = worker.apply(plan, control.run().runId());
        }
        WorkerReport report = WorkerReportBuilder.builder()
                .format(1)
                .runId(control.run().runId())
                .step(control.stepIndex())
                .stage(started ? WorkerStage.Done : WorkerStage.Ready)
                .sentAt(Instant.EPOCH)
                .layout(TopicLayout.of(
                        plan.workloads().stream().map(SimulatedRun::layout).toList()))
                .owned(KafkaObjects.NONE)
                .warnings(List.of())
                .ends(List.of())
                .disruptions(plan.disruptions().stream()
                        .map(each -> DisruptionAttemptBuilder.builder()
                                .action(each.action())
                                .state(DisruptionAttempt.State.Done)
                                .broker(0)
                                .partitionsLed(1)
                                .replicas(1)
                                .startNanos(each.at().toNanos())
                                .stoppedNanos(each.at().toNanos())
                                .inSyncNanos(each.at().plusSeconds(3).toNanos())
                                .build())
                        .toList())
                .build();
        return new ObservedWorker(0, ObservedWorker.Presence.Running, report, null, null, null);
    }

    private static TopicLayout layout(Workload workload) {
        return new TopicLayout(
                null,
                TOPICS,
                null,
                null,
                workload.isPipeline() ? new TopicLayout(null, TOPICS, null, null, null, null, null) : null,
                null,
                null);
    }

    private Transition store(Transition transition) {
        result = transition.runResult() != null ? transition.runResult() : result;
        if (transition.stepResult() == null) {
            return transition;
        }
        steps.add(transition.stepResult());
        return storesResults ? transition : transition.withResultNotStored("no quota");
    }

    @Override
    public void check(BenchmarkSpec spec) {}

    @Override
    public Duration startDelay() {
        return Duration.ZERO;
    }

    @Override
    public Optional<RunQueue.Blocker> blockingRun(RunQueue queue) {
        return Optional.empty();
    }

    @Override
    public Optional<byte[]> finalReport(String runId, int worker) {
        return Optional.of(Documents.pack(last));
    }

    @Override
    public Optional<JsonNode> strimziResource(String plural, String name) {
        return Optional.empty();
    }

    @Override
    public List<String> zones(int workers) {
        return List.of("");
    }

    @Override
    public String resultName(String runId) {
        return null;
    }

    @Override
    public Optional<StepResult> stepResult(String runId, int step) {
        return Optional.ofNullable(storesResults ? steps.get(step) : null);
    }

    @Override
    public Optional<RunResult> baseline(String benchmark, String own) {
        return Optional.ofNullable(baseline);
    }
}
