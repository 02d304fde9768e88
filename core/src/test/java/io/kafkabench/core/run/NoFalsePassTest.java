package io.kafkabench.core.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.results.FailedSends;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.core.merge.Reports;
import io.kafkabench.core.sim.SimulatedRun;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.report.WorkerMetrics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Drives the whole state machine over seeded plans, with seeded faults in any of their steps. */
class NoFalsePassTest {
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
        /** A step may pass with this fault, but only if a threshold allows for it. */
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
        boolean allowsUnread = load != Load.ReadOnly && random.nextBoolean();
        String spec = load.spec + ", warmup: 0s"
                + (search
                        ? ", search: {minRate: 100, maxRate: 200, precisionPercent: 30}"
                        : random.nextBoolean() ? ", repeat: 3" : "")
                + (random.nextBoolean() ? ", sweep: [{field: engine, values: [Client, Batch]}]" : "")
                + (allowsUnread
                        ? ", thresholds: ['delivery.unread <= 1']"
                        : random.nextBoolean() ? ", thresholds: ['consume.records > 0']" : "");
        List<Fault> possible = Arrays.stream(Fault.values())
                .filter(fault -> fault.loads.contains(load))
                .toList();
        double likelihood = random.nextDouble() * 0.5;
        List<Fault> faults = new ArrayList<>();
        SimulatedRun driver = new SimulatedRun();
        driver.storesResults = random.nextInt(4) > 0;
        BenchmarkStatus status = driver.runReporting(spec, (plan, workload) -> {
            faults.add(random.nextDouble() < likelihood ? possible.get(random.nextInt(possible.size())) : Fault.None);
            return report(load, plan, faults.get(faults.size() - 1)).build();
        });

        String run = spec + " with " + faults + " ended " + status.message();
        for (int step = 0; step < faults.size(); step++) {
            boolean mayPass =
                    faults.get(step) == Fault.None || (faults.get(step) == Fault.Unread && allowsUnread && !search);
            assertThat(driver.steps.get(step).verdict().phase() == Phase.Passed)
                    .as("step %d of %s", step, run)
                    .isEqualTo(mayPass);
        }
        if (faults.contains(Fault.Lost) || faults.contains(Fault.Truncated)) {
            assertThat(status.phase()).as(run).isEqualTo(Phase.Failed);
        } else if (!search) {
            assertThat(status.phase() == Phase.Passed)
                    .as(run)
                    .isEqualTo(EnumSet.of(Fault.None, allowsUnread ? Fault.Unread : Fault.None)
                            .containsAll(faults));
        }
        if (status.phase() == Phase.Passed && driver.storesResults) {
            boolean worthSaying = IntStream.range(0, faults.size())
                    .anyMatch(step -> faults.get(step) != Fault.None
                            && (!search || withinCapacity(driver, driver.steps.get(step))));
            assertThat(status.message().matches(".*(hold|holds|meet|passed|records/s|bound), but .*"))
                    .as(run)
                    .isEqualTo(worthSaying);
        }
    }

    private static Reports report(Load load, StepPlan plan, Fault fault) {
        boolean paced = load == Load.Timed || load == Load.CatchUp;
        int due = paced ? (int) Math.round(10 * plan.timeline().spans().get(0).rate()) : RECORDS;
        int acked = fault == Fault.TooFewSent || fault == Fault.SendsFailed ? due - 1 : due;
        Reports worker = new Reports(plan, plan.workloads().get(0))
                .acknowledged(0, acked)
                .received(fault == Fault.Lost ? 1 : 0, fault == Fault.Unread ? acked - 1 : acked);
        worker.stop = fault == Fault.ByteLimit
                ? WorkerMetrics.Stop.ByteLimit
                : load == Load.Timed ? WorkerMetrics.Stop.Time : WorkerMetrics.Stop.Count;
        worker.stoppedAfter = fault == Fault.WorkerStopped ? Duration.ofSeconds(10) : null;
        worker.sentFor = fault == Fault.ShortWindow ? Duration.ofSeconds(3) : null;
        worker.failures = fault == Fault.SendsFailed ? Map.of("Timeout", new FailedSends(1, "expired")) : Map.of();
        worker.caughtUp = fault != Fault.NeverCaughtUp;
        worker.truncated = fault == Fault.Truncated ? 1 : 0;
        worker.removed = fault == Fault.Removed ? 1 : 0;
        return worker;
    }

    private static boolean withinCapacity(SimulatedRun run, StepResult step) {
        return step.plan().timeline().spans().get(0).rate()
                <= run.result.combinations().get(step.combination()).capacity().recordsPerSecond();
    }
}
