package io.kafkabench.core.run;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.DisruptionAttempt;
import io.kafkabench.protocol.report.Signals;
import io.kafkabench.protocol.report.SignalsBuilder;
import io.kafkabench.protocol.report.WorkerReport;
import java.util.List;
import java.util.Optional;

/**
 * Gives worker 0 permission for each disruption, and records an Event before and after it. Only a run that is still
 * wanted gets here, so one that was suspended, deleted or superseded disrupts nothing more, even if its workers have not heard.
 */
final class DisruptionGate {
    private DisruptionGate() {}

    static List<DisruptionAttempt> attempts(Control control, List<ObservedWorker> workers) {
        return workers.get(0)
                .reportOn(control.stepIndex())
                .map(WorkerReport::disruptions)
                .orElse(List.of());
    }

    static Signals advance(TransitionBuilder transition, Control control, Signals signals) {
        List<DisruptionAttempt> attempts = attempts(control, transition.observation.workers());
        Signals.Disruptions last = signals.disruptions();
        String step = control.stepIndex() == 0 && control.lastStep() ? "" : " in step " + (control.stepIndex() + 1);
        int allowed = last.allowed();
        int announced = last.announced();
        for (; announced < attempts.size() && isOver(attempts.get(announced)); announced++) {
            DisruptionAttempt attempt = attempts.get(announced);
            boolean refused = attempt.state() == DisruptionAttempt.State.Refused;
            transition.events.add(new Transition.Event(
                    refused,
                    refused
                            ? Notice.of(
                                    Reason.DisruptionRefused,
                                    "The " + attempt.describe() + " was not done" + step + ": " + attempt.refusal())
                            : Notice.of(Reason.Disrupted, done(attempt) + step)));
        }
        if (allowed < attempts.size() && attempts.get(allowed).state() == DisruptionAttempt.State.Requested) {
            DisruptionAttempt attempt = attempts.get(allowed++);
            transition.events.add(new Transition.Event(
                    false,
                    Notice.of(
                            Reason.Disrupting,
                            "Disruption " + allowed + " of " + attempts.size() + step + " is next: "
                                    + attempt.describe() + ", which leads " + attempt.partitionsLed()
                                    + " of the run's partitions")));
        }
        Signals.Disruptions next = new Signals.Disruptions(allowed, announced);
        return next.equals(last)
                ? signals
                : SignalsBuilder.builder(signals).disruptions(next).build();
    }

    /** Describes the latest disruption that was done. */
    static Optional<String> latest(List<DisruptionAttempt> attempts) {
        return attempts.stream()
                .filter(each -> each.state() == DisruptionAttempt.State.Done)
                .reduce((earlier, later) -> later)
                .map(DisruptionGate::done);
    }

    private static boolean isOver(DisruptionAttempt attempt) {
        return attempt.state() == DisruptionAttempt.State.Done || attempt.state() == DisruptionAttempt.State.Refused;
    }

    private static String done(DisruptionAttempt attempt) {
        return attempt.describe() + " at " + Decimals.brief(requireNonNullElse(attempt.startNanos(), 0L) / 1e9) + "s";
    }
}
