package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.Leftovers;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.protocol.report.WorkerStage;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Waits for the workers to exit after the outcome, and makes sure that the run's topics and groups are deleted. Worker
 * 0 deletes them once every client is closed, because an open producer can make a broker recreate its topic.
 */
final class CleanUpHandler {
    /** Workers that have not exited by themselves after this time are stopped. */
    private static final Duration WORKERS_TIMEOUT = Duration.ofSeconds(40);

    /** Clean-up waits this much longer for a worker that does not stop, such as one on a dead node. */
    private static final Duration STUCK_TIMEOUT = Duration.ofSeconds(15);

    private CleanUpHandler() {}

    static void advance(TransitionBuilder transition) {
        List<ObservedWorker> workers = transition.observation.workers();
        List<ObservedWorker> responsive = workers.stream()
                .filter(worker -> WorkerFailures.responsive(worker, transition))
                .toList();
        Control control = transition.observation.control();
        if (control != null) {
            // A worker may have opened its clients before its first report of the step.
            WorkerStage slowestStage = responsive.stream()
                    .map(worker -> worker.reportOn(control.stepIndex())
                            .map(WorkerReport::stage)
                            .orElse(WorkerStage.Connecting))
                    .min(Comparator.naturalOrder())
                    .orElse(WorkerStage.Done);
            transition.control = control.with(control.signals().withSlowestStage(slowestStage), true);
        }
        WorkerReport first = workers.isEmpty() ? null : workers.get(0).report();
        KafkaObjects objects = transition.run().kafkaObjects();
        // An unresponsive worker may still be writing, and so recreate a topic after worker 0 has deleted it.
        // Without the control document, its report may be of the step before.
        if (objects != null
                && (objects.hasNone()
                        || (transition.run().silence() == null
                                && first != null
                                && first.stage() == WorkerStage.Done
                                && control != null
                                && first.step() == control.stepIndex()))) {
            finish(
                    transition,
                    objects.hasNone() ? Leftovers.NONE : requireNonNull(first).leftovers());
        }
        // Worker 0 reports a blocker while it waits for Kafka to accept the deletion.
        Notice deleting = first != null && first.stage() == WorkerStage.Closed ? first.blocker() : null;
        if (deleting != null
                && deleting.is(Reason.ControllerThrottled)
                && transition.warnings.stream()
                        .noneMatch(shown -> shown.reason().equals(deleting.reason()))) {
            transition.warn(deleting);
        }
        Duration timeout = deleting != null && WorkerFailures.responsive(workers.get(0), transition)
                ? RunPlan.CLEAN_UP_DEADLINE
                : WORKERS_TIMEOUT;
        boolean mayWait = transition.timeInStage().compareTo(timeout) < 0 && control != null;
        if (!responsive.isEmpty() && mayWait) {
            return;
        }
        boolean lingering = workers.stream().anyMatch(worker -> !worker.gone());
        boolean onlySilent = transition.run().silence() != null && responsive.isEmpty();
        if (lingering
                && transition.timeInStage().compareTo(onlySilent ? STUCK_TIMEOUT : WORKERS_TIMEOUT.plus(STUCK_TIMEOUT))
                        < 0) {
            transition.action = Transition.Action.StopWorkers;
        } else if (transition.run().kafkaObjects() == null) {
            transition.enter(RunStage.Releasing);
            transition.recheck = Duration.ZERO;
        } else {
            startCleanUpTask(transition, requireNonNull(transition.run().kafkaObjects()), lingering);
        }
    }

    /** Cleans up in place of worker 0. If a worker is {@code lingering}, it may recreate the deleted topics. */
    private static void startCleanUpTask(TransitionBuilder transition, KafkaObjects objects, boolean lingering) {
        Observation.CleanUp task = transition.observation.cleanUp();
        if (task.left() != null) {
            finish(transition, lingering ? Leftovers.of(objects, null) : task.left());
        } else if (transition.observation.refusal() != null
                || transition.timeInStage().compareTo(RunPlan.CLEAN_UP_DEADLINE) > 0) {
            Optional<Notice> cause =
                    Optional.ofNullable(transition.observation.refusal()).or(() -> Optional.ofNullable(task.blocker()));
            finish(
                    transition,
                    Leftovers.of(
                            objects,
                            cause.map(why -> "The clean-up Job did not run. " + why.message())
                                    .orElse(null)));
        } else if (!task.started()) {
            transition.action = Transition.Action.CleanUp;
        }
    }

    private static void finish(TransitionBuilder transition, Leftovers left) {
        KafkaLeftovers.warnOfUndeleted(
                transition, left, requireNonNullElse(transition.run().variant(), ""));
        transition.updateRun(run -> run.kafkaObjects(null).variant(null));
        transition.recheck = Duration.ZERO;
    }
}
