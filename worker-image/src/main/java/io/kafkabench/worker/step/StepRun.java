package io.kafkabench.worker.step;

import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.Waiter;
import io.kafkabench.worker.connect.ClientSettings;
import io.kafkabench.worker.topics.Deletion;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One worker's whole step: prepare, measure, close, and on worker 0 delete. It reports its faults and throws none. */
public final class StepRun {
    private static final Logger LOG = LoggerFactory.getLogger(StepRun.class);
    private static final Duration REPORT_PATIENCE = Duration.ofSeconds(10);
    private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(20);

    /** A terminated pod has 30 seconds in all. */
    private static final Duration TERMINATED_PATIENCE = Duration.ofSeconds(6);

    /** For a worker that is being terminated, or that has already waited for Kafka in vain. */
    private static final Duration LAST_TRY = Duration.ofSeconds(15);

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
            delete(crew, preparation.settings().orElseThrow());
        }
        // A producer that was still open may have had its topic made again. Not claiming to be done has the driver
        // check.
        boolean interrupted =
                crew.terminated().getAsBoolean() && !standing.held().hasNone();
        if ((allClosed && !interrupted) || !crew.stopped()) {
            standing.reach(WorkerStage.Done);
        }
    }

    /** There is more time between steps than once the run is over, or is about to end for want of Kafka. */
    private static void delete(Crew crew, ClientSettings settings) {
        Standing standing = crew.standing();
        AtomicLong deadline = new AtomicLong(Waiter.in(
                standing.failedWith(Reason.KafkaUnreachable)
                        ? LAST_TRY
                        : crew.run().deletionTimeout()));
        BooleanSupplier expired = () -> {
            if (crew.stopped() || standing.warnedOf(Reason.KafkaUnreachable)) {
                long latest = Waiter.in(crew.terminated().getAsBoolean() ? LAST_TRY : Deletion.TIMEOUT);
                deadline.updateAndGet(known -> known - latest < 0 ? known : latest);
            }
            return System.nanoTime() - deadline.get() > 0;
        };
        standing.deletedAllBut(Deletion.run(settings, standing.held(), expired, why -> {
            if (why.reason().equals(Reason.ControllerThrottled.name())) {
                standing.warn(List.of(why));
            }
            standing.blockedBy(why);
        }));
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
