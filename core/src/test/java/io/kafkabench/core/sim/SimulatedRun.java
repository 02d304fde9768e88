package io.kafkabench.core.sim;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.core.Specs;
import io.kafkabench.core.run.Benchmark;
import io.kafkabench.core.run.Observation;
import io.kafkabench.core.run.ObservedWorker;
import io.kafkabench.core.run.Platform;
import io.kafkabench.core.run.RunStateMachine;
import io.kafkabench.core.run.Transition;
import io.kafkabench.core.schedule.RunQueue;
import io.kafkabench.protocol.kubernetes.Rollouts;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.DisruptionAttempt;
import io.kafkabench.protocol.report.DisruptionAttemptBuilder;
import io.kafkabench.protocol.report.FinalReport;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.protocol.report.StepLayout;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.protocol.report.WorkerReportBuilder;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.protocol.report.WorkloadReport;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/** Drives the state machine with one worker that is always ready, and sends its final report as soon as a step has started. */
public final class SimulatedRun implements Platform {
    private static final List<TopicLayout.Topic> TOPICS =
            List.of(new TopicLayout.Topic("t", false, null, List.of(0L), List.of(0L)));

    public final List<StepResult> steps = new ArrayList<>();
    public boolean storesResults = true;
    public List<RunResult> baseline = List.of();
    public String uid = "uid";
    public RunResult result;
    private FinalReport last;

    /** Runs a spec in which each workload of each step meets these conditions. */
    public BenchmarkStatus run(String spec, BiFunction<StepPlan, Workload, Conditions> conditions) {
        return runReporting(spec, (plan, each) -> new SimulatedLoad(plan, each, conditions.apply(plan, each)).report());
    }

    /** {@code worker} gives the report of each workload of a step. */
    public BenchmarkStatus runReporting(String spec, BiFunction<StepPlan, Workload, WorkloadReport> worker) {
        Benchmark benchmark = new Benchmark("test", "b", uid, 1, false, Specs.json(spec), BenchmarkStatus.NONE);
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

    private ObservedWorker view(Control control, BiFunction<StepPlan, Workload, WorkloadReport> worker) {
        StepPlan plan = control.step();
        boolean started = control.signals().start() != null || control.signals().workerStarts();
        if (started) {
            last = new FinalReport(
                    Protocol.VERSION,
                    control.run().runId(),
                    0,
                    plan.index(),
                    plan.workloads().stream()
                            .map(each -> worker.apply(plan, each))
                            .toList(),
                    List.of());
        }
        WorkerReport report = WorkerReportBuilder.builder()
                .protocol(Protocol.VERSION)
                .runId(control.run().runId())
                .step(control.stepIndex())
                .stage(started ? WorkerStage.Done : WorkerStage.Ready)
                .sentAt(Instant.EPOCH)
                .start(control.signals().workerStarts() ? Instant.EPOCH : null)
                .layout(new StepLayout(
                        "", plan.workloads().stream().map(SimulatedRun::layout).toList()))
                .owned(KafkaObjects.NONE)
                .warnings(List.of())
                .workloads(List.of())
                .clusterIds(List.of())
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
                TOPICS, null, null, workload.isPipeline() ? TopicLayout.of(TOPICS) : null, null, Map.of());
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
    public Optional<Rollouts.Api> kubernetes() {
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
    public List<RunResult> baseline(String benchmark, List<String> own) {
        return baseline;
    }
}
