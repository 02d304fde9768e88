package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Control;
import io.kafkabench.api.exchange.Leftovers;
import io.kafkabench.api.exchange.WorkerReport;
import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.RunStage;
import java.time.Duration;
import java.util.List;

/**
 * After the outcome: waits for the workers to go, and sees that the run's topics and groups do. Worker 0 deletes
 * them once every client is closed, since a producer that is still open can make a broker create its topic again.
 */
public final class CleaningUp {
    /** Workers that have not left by themselves by now are ended. */
    private static final Duration WORKERS_PATIENCE = Duration.ofSeconds(40);

    /** How much longer a worker that will not go, as on a dead node, is waited for. */
    private static final Duration STUCK_PATIENCE = Duration.ofSeconds(15);

    public static final Duration DEADLINE = Duration.ofMinutes(2);

    private CleaningUp() {}

    static void advance(Draft draft) {
        List<WorkerView> workers = draft.seen.workers();
        List<WorkerView> responsive = workers.stream()
                .filter(worker -> Faults.responsive(worker, draft))
                .toList();
        Control control = draft.seen.control();
        if (control != null) {
            WorkerStage fleet = Relay.slowest(responsive.stream()
                    .flatMap(worker -> worker.reportOn(control.step().index()).stream())
                    .toList());
            draft.control = control.with(control.signals().withFleet(fleet), true);
        }
        WorkerReport first = workers.isEmpty() ? null : workers.get(0).report();
        KafkaObjects objects = draft.run().kafkaObjects;
        // A worker that fell silent may still be writing, and so make a topic again after worker 0 has deleted it.
        if (objects != null
                && (objects.hasNone()
                        || (draft.run().silence == null
                                && first != null
                                && first.stage() == WorkerStage.Done
                                && (control == null
                                        || first.step() == control.step().index())))) {
            settle(
                    draft,
                    objects.hasNone() ? Leftovers.NONE : requireNonNull(first).leftovers());
        }
        // Worker 0 reports an obstacle while it is waiting for Kafka to take the deletion.
        Notice deleting = first != null && first.stage() == WorkerStage.Closed ? first.obstacle() : null;
        if (deleting != null && deleting.reason().equals(Reason.ControllerThrottled.name())) {
            draft.warnOnce(deleting);
        }
        Duration patience = deleting != null && Faults.responsive(workers.get(0), draft) ? DEADLINE : WORKERS_PATIENCE;
        boolean patient = draft.inStage().compareTo(patience) < 0 && control != null;
        if (!responsive.isEmpty() && patient) {
            return;
        }
        boolean lingering = workers.stream().anyMatch(worker -> !worker.gone());
        boolean onlySilent = draft.run().silence != null && responsive.isEmpty();
        if (lingering
                && draft.inStage().compareTo(onlySilent ? STUCK_PATIENCE : WORKERS_PATIENCE.plus(STUCK_PATIENCE)) < 0) {
            draft.action = Move.Action.StopWorkers;
        } else if (draft.run().kafkaObjects == null) {
            draft.enter(RunStage.Releasing);
            draft.recheck = Duration.ZERO;
        } else {
            standIn(draft, draft.run().kafkaObjects, lingering);
        }
    }

    /** Worker 0 is gone without having cleaned up. While a worker is {@code unaccounted} for, no deletion is sure to last. */
    private static void standIn(Draft draft, KafkaObjects objects, boolean unaccounted) {
        Observation.CleanUp task = draft.seen.cleanUp();
        if (task.left() != null) {
            settle(draft, unaccounted ? Leftovers.of(objects, null) : task.left());
        } else if (draft.seen.refusal() != null || draft.inStage().compareTo(DEADLINE) > 0) {
            settle(
                    draft,
                    Leftovers.of(
                            objects,
                            draft.seen.refusal() == null
                                    ? null
                                    : draft.seen.refusal().message()));
        } else if (!task.started()) {
            draft.action = Move.Action.CleanUp;
        }
    }

    private static void settle(Draft draft, Leftovers left) {
        draft.run().kafkaObjects = null;
        draft.recheck = Duration.ZERO;
        KafkaLeftovers.warnOfUndeleted(draft, left);
    }
}
