package io.kafkabench.worker.step;

import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.topics.Deletion;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one step: sets up, measures, closes and, on worker 0, deletes the topics. Faults are reported, not thrown. */
public final class StepRunner {
    private static final Logger LOG = LoggerFactory.getLogger(StepRunner.class);
    private static final Duration REPORT_TIMEOUT = Duration.ofSeconds(10);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(20);

    /** This is short because a terminated pod has only 30 seconds to finish. */
    private static final Duration TERMINATED_TIMEOUT = Duration.ofSeconds(6);

    /** This applies to a worker that is being terminated, or that has already found Kafka unreachable. */
    private static final Duration SHORT_DELETION_TIMEOUT = Duration.ofSeconds(15);

    private StepRunner() {}

    public static void run(WorkerContext worker, StepPlan plan) {
        WorkerStatus status = worker.status();
        status.begin(plan.index(), plan.workloads().size());
        StepSetup setup = new StepSetup(worker, plan);
        try (setup) {
            measure(worker, setup);
        }
        // The others have nothing to delete, and go straight on to Done.
        if (worker.index() == 0) {
            status.advanceTo(WorkerStage.Closed);
        }
        if (!worker.controlClient().control().lastStep()) {
            setup.disruptor().ifPresent(Disruptor::awaitHealthyCluster);
        }
        boolean allClosed = true;
        if (!status.owned().hasNone()) {
            long deadline = Waiter.in(CLOSE_TIMEOUT.plus(worker.run().stageInterval()));
            allClosed = Waiter.UNSTOPPABLE.until(
                            () -> worker.slowestStage().reached(WorkerStage.Closed), Waiter.in(TERMINATED_TIMEOUT))
                    || (Waiter.UNSTOPPABLE.until(
                                    () -> worker.slowestStage().reached(WorkerStage.Closed)
                                            || worker.terminated().getAsBoolean()
                                            || worker.controlClient().gone(),
                                    deadline)
                            && worker.slowestStage().reached(WorkerStage.Closed));
            delete(worker, setup.settings().orElseThrow());
        }
        // A producer that was still open may have auto-created its topic again. If this worker does not report Done,
        // the driver checks the deletion.
        boolean interrupted =
                worker.terminated().getAsBoolean() && !status.owned().hasNone();
        if ((allClosed && !interrupted) || !worker.stopped()) {
            status.advanceTo(WorkerStage.Done);
        }
    }

    /** Deletes the step's topics and groups. The timeout is shorter once the run is over or Kafka is unreachable. */
    private static void delete(WorkerContext worker, ClientSettings settings) {
        WorkerStatus status = worker.status();
        AtomicLong deadline = new AtomicLong(Waiter.in(
                status.failedWith(Reason.KafkaUnreachable)
                        ? SHORT_DELETION_TIMEOUT
                        : worker.run().deletionTimeout()));
        BooleanSupplier expired = () -> {
            if (worker.stopped() || status.warnedOf(Reason.KafkaUnreachable)) {
                long latest = Waiter.in(worker.terminated().getAsBoolean() ? SHORT_DELETION_TIMEOUT : Deletion.TIMEOUT);
                deadline.updateAndGet(known -> known - latest < 0 ? known : latest);
            }
            return System.nanoTime() - deadline.get() > 0;
        };
        status.deletedAllBut(Deletion.run(settings, status.owned(), expired, why -> {
            if (why.reason() == Reason.ControllerThrottled) {
                status.warn(why);
            }
            status.setBlocker(why.notice());
        }));
    }

    private static void measure(WorkerContext worker, StepSetup setup) {
        try {
            long drainEnd = new StepExecutor(setup.run()).run();
            Waiter.UNSTOPPABLE.until(
                    () -> worker.stopped() || worker.slowestStage().reached(WorkerStage.Drained),
                    drainEnd + REPORT_TIMEOUT.plus(worker.run().stageInterval()).toNanos());
            if (worker.stopped() && worker.status().stage() == WorkerStage.Drained) {
                worker.status().advanceTo(WorkerStage.Finished);
            }
        } catch (Waiter.StoppedException e) {
            LOG.info("Stopped before the start");
        } catch (RuntimeException e) {
            worker.status().fail(e);
        }
    }
}
