package io.kafkabench.worker.step;

import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.worker.Waiter;
import io.kafkabench.worker.topics.Deletion;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One worker's whole step: prepare, measure, close, and on worker 0 delete. It reports its faults and throws none. */
public final class StepRun {
    private static final Logger LOG = LoggerFactory.getLogger(StepRun.class);
    private static final Duration REPORT_PATIENCE = Duration.ofSeconds(10);
    private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(20);

    /** A terminated pod has 30 seconds in all. */
    private static final Duration TERMINATED_PATIENCE = Duration.ofSeconds(6);

    private StepRun() {}

    public static void run(Crew crew, StepPlan plan) {
        Standing standing = crew.standing();
        standing.begin(plan.index());
        Preparation preparation = new Preparation(crew, plan);
        try (preparation) {
            measure(crew, preparation);
        }
        standing.reach(WorkerStage.Closed);
        boolean allClosed = true;
        if (!standing.held().hasNone()) {
            long deadline = Waiter.in(CLOSE_PATIENCE);
            allClosed = Waiter.UNSTOPPABLE.until(
                            () -> crew.fleet().reached(WorkerStage.Closed), Waiter.in(TERMINATED_PATIENCE))
                    || (Waiter.UNSTOPPABLE.until(
                                    () -> crew.fleet().reached(WorkerStage.Closed)
                                            || crew.terminated().getAsBoolean()
                                            || crew.uplink().gone(),
                                    deadline)
                            && crew.fleet().reached(WorkerStage.Closed));
            standing.hold(Deletion.run(preparation.settings().orElseThrow(), standing.held()));
        }
        // A producer that was still open may have had its topic made again. Not claiming to be done has the driver
        // check.
        if (allClosed || !crew.stopped()) {
            standing.reach(WorkerStage.Done);
        }
    }

    private static void measure(Crew crew, Preparation preparation) {
        try {
            long drainEnd = new Measuring(preparation.run()).run();
            Waiter.UNSTOPPABLE.until(
                    () -> crew.stopped() || crew.fleet().reached(WorkerStage.Finished),
                    drainEnd + REPORT_PATIENCE.toNanos());
        } catch (Waiter.StoppedException e) {
            LOG.info("Stopped before the start");
        } catch (RuntimeException e) {
            crew.standing().fail(e);
        }
    }
}
