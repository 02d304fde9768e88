package io.kafkabench.core.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.BenchmarkSpec;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.core.Specs;
import io.kafkabench.core.merge.Reports;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.plan.WorkingPlan;
import io.kafkabench.protocol.Control;
import io.kafkabench.protocol.FinalReport;
import io.kafkabench.protocol.TopicLayout;
import io.kafkabench.protocol.WorkerMetrics;
import io.kafkabench.protocol.WorkerReport;
import io.kafkabench.protocol.WorkerStage;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Drives the whole state machine over seeded plans, with seeded faults in any of their steps. */
class NoFalsePassTest {
    private static final TopicLayout LAYOUT = new TopicLayout(
            null,
            List.of(new TopicLayout.Topic("t", false, null, List.of(0L), List.of(0L))),
            null,
            null,
            null,
            null,
            null);
    private static final int RECORDS = 1000;

    private enum Load {
        Timed("duration: 10s, producers: {count: 1}"),
        Counted("duration: 10s, producers: {count: 1, rate: 100, records: 1000}"),
        Backlog("duration: 10s, producers: {count: 1}, backlog: {records: 1000}"),
        CatchUp("duration: 10s, producers: {count: 1}, backlog: {records: 1000, produceWhileDraining: true}"),
        ReadOnly("duration: 10s, producers: {count: 0}, topic: {existing: [t]}");

        private final String spec;

        Load(String spec) {
            this.spec = spec;
        }
    }

    @SuppressWarnings("ImmutableEnumChecker")
    private enum Fault {
        None(EnumSet.allOf(Load.class)),
        WorkerStopped(EnumSet.allOf(Load.class)),
        ByteLimit(EnumSet.complementOf(EnumSet.of(Load.ReadOnly))),
        Lost(EnumSet.complementOf(EnumSet.of(Load.ReadOnly))),
        Truncated(EnumSet.complementOf(EnumSet.of(Load.ReadOnly))),
        SendsFailed(EnumSet.of(Load.Timed, Load.Counted, Load.CatchUp)),
        ShortWindow(EnumSet.of(Load.Timed)),
        TooFewSent(EnumSet.of(Load.Counted)),
        NeverCaughtUp(EnumSet.of(Load.Backlog, Load.CatchUp, Load.ReadOnly)),
        Removed(EnumSet.of(Load.ReadOnly)),
        /** This is the only fault with which a step may pass. */
        Unread(EnumSet.of(Load.Timed, Load.Counted));

        private final Set<Load> loads;

        Fault(Set<Load> loads) {
            this.loads = loads;
        }
    }

    @Property(seed = "1", tries = 600)
    void aRunPassesOnlyIfItsWholePlanRanAndItsMessageHidesNothing(@ForAll long seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Load load = Load.values()[Math.max(0, random.nextInt(7) - 2)];
        boolean search = load == Load.Timed && random.nextBoolean();
        String spec = load.spec + ", warmup: 0s"
                + (search
                        ? ", search: {minRate: 100, maxRate: 200, precisionPercent: 30}"
                        : random.nextBoolean() ? ", repeat: 3" : "")
                + (random.nextBoolean() ? ", sweep: [{field: engine, values: [Client, Batch]}]" : "")
                + (random.nextBoolean() ? ", thresholds: ['consume.records > 0']" : "");
        List<Fault> possible = Arrays.stream(Fault.values())
                .filter(fault -> fault.loads.contains(load))
                .toList();
        double likelihood = random.nextDouble() * 0.5;
        List<Fault> faults = new ArrayList<>();
        Driver driver = new Driver(random.nextInt(4) > 0);
        BenchmarkStatus status = driver.run(spec, plan -> {
            faults.add(random.nextDouble() < likelihood ? possible.get(random.nextInt(possible.size())) : Fault.None);
            return report(load, plan, faults.get(faults.size() - 1));
        });

        String run = spec + " with " + faults + " ended " + status.message();
        for (int step = 0; step < faults.size(); step++) {
            boolean mayPass = faults.get(step) == Fault.None || (faults.get(step) == Fault.Unread && !search);
            assertThat(driver.steps.get(step).verdict().phase() == Phase.Passed)
                    .as("step %d of %s", step, run)
                    .isEqualTo(mayPass);
        }
        if (faults.contains(Fault.Lost) || faults.contains(Fault.Truncated)) {
            assertThat(status.phase()).as(run).isEqualTo(Phase.Failed);
        } else if (!search) {
            assertThat(status.phase() == Phase.Passed)
                    .as(run)
                    .isEqualTo(EnumSet.of(Fault.None, Fault.Unread).containsAll(faults));
        }
        if (status.phase() == Phase.Passed && driver.storesResults) {
            boolean worthSaying = IntStream.range(0, faults.size())
                    .anyMatch(step -> faults.get(step) != Fault.None && (!search || driver.withinCapacity(step)));
            assertThat(status.message().matches(".*(hold|holds|meet|passed|records/s|bound), but .*"))
                    .as(run)
                    .isEqualTo(worthSaying);
        }
    }

    private static Reports report(Load load, WorkingPlan plan, Fault fault) {
        boolean paced = load == Load.Timed || load == Load.CatchUp;
        int due = paced
                ? (int) Math.round(
                        10 * plan.workload().timeline().spans().get(0).rate())
                : RECORDS;
        int acked = fault == Fault.TooFewSent || fault == Fault.SendsFailed ? due - 1 : due;
        Reports worker = new Reports(new Step(plan, 0, Map.of(), null, null, List.of(), null, false))
                .acknowledged(0, acked)
                .received(fault == Fault.Lost ? 1 : 0, fault == Fault.Unread ? acked - 1 : acked);
        worker.stop = fault == Fault.ByteLimit
                ? WorkerMetrics.Stop.ByteLimit
                : load == Load.Timed ? WorkerMetrics.Stop.Time : WorkerMetrics.Stop.Count;
        worker.stoppedAfter = fault == Fault.WorkerStopped ? Duration.ofSeconds(10) : null;
        worker.sentFor = fault == Fault.ShortWindow ? Duration.ofSeconds(3) : null;
        worker.failures = fault == Fault.SendsFailed ? Map.of("Timeout", new Figures.Failure(1, "expired")) : Map.of();
        worker.caughtUp = fault != Fault.NeverCaughtUp;
        worker.truncated = fault == Fault.Truncated ? 1 : 0;
        worker.removed = fault == Fault.Removed ? 1 : 0;
        return worker;
    }

    /** Simulates one worker that is always ready, and that sends its final report as soon as a step has started. */
    private static final class Driver implements Platform {
        final Map<Integer, StepResult> steps = new HashMap<>();
        final boolean storesResults;
        private List<RunResult.Combination> combinations;
        private FinalReport last;

        Driver(boolean storesResults) {
            this.storesResults = storesResults;
        }

        BenchmarkStatus run(String spec, Function<WorkingPlan, Reports> worker) {
            Benchmark benchmark = new Benchmark("test", "b", "uid", 1, false, Specs.json(spec), BenchmarkStatus.NONE);
            Control control = null;
            while (benchmark.status().phase() == null
                    || !benchmark.status().phase().isOutcome()) {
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

        boolean withinCapacity(int index) {
            StepResult step = steps.get(index);
            return step.plan().timeline().spans().get(0).rate()
                    <= combinations.get(step.combination()).capacity().recordsPerSecond();
        }

        private ObservedWorker view(Control control, Function<WorkingPlan, Reports> worker) {
            boolean started = control.signals().start() != null;
            if (started) {
                Reports report = worker.apply(WorkingPlan.of(control));
                report.runId = control.run().runId();
                last = report.build(0);
            }
            WorkerReport report = new WorkerReport(
                    1,
                    control.run().runId(),
                    0,
                    control.stepIndex(),
                    started ? WorkerStage.Done : WorkerStage.Ready,
                    Instant.EPOCH,
                    LAYOUT,
                    KafkaObjects.NONE,
                    null,
                    null,
                    null,
                    List.of(),
                    List.of(),
                    null,
                    null,
                    null);
            return new ObservedWorker(0, ObservedWorker.Presence.Running, report, null, null, null);
        }

        @Override
        public void check(BenchmarkSpec spec) {}

        @Override
        public Duration startDelay() {
            return Duration.ZERO;
        }

        @Override
        public Optional<String> blockingRun(RunStatus queued) {
            return Optional.empty();
        }

        @Override
        public Optional<byte[]> finalReport(String runId, int worker) {
            return Optional.of(Documents.pack(last));
        }

        private Transition store(Transition transition) {
            if (transition.runResult() != null) {
                combinations = transition.runResult().combinations();
            }
            if (transition.stepResult() == null) {
                return transition;
            }
            steps.put(transition.stepResult().plan().index(), transition.stepResult());
            return storesResults ? transition : transition.withResultNotStored("no quota");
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
            return Optional.empty();
        }
    }
}
