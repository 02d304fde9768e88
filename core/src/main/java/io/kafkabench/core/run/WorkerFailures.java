package io.kafkabench.core.run;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.status.Silence;
import io.kafkabench.core.memory.WorkerMemory;
import io.kafkabench.core.spec.SpecReader;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.protocol.report.WorkerStage;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Finds failures of a run's workers. It reports the earliest one, because later ones often follow from it. */
final class WorkerFailures {
    /** A worker whose report is overdue has this much more time, counted from when the API server was known to be up. */
    private static final Duration GRACE = Duration.ofSeconds(20);

    private WorkerFailures() {}

    static Optional<Notice> first(List<ObservedWorker> workers, Control control, Instant now) {
        return workers.stream()
                .flatMap(worker -> of(worker, control, now).stream())
                .min(Comparator.comparing(WorkerReport.Fault::time))
                .map(WorkerReport.Fault::cause);
    }

    private static Optional<WorkerReport.Fault> of(ObservedWorker worker, Control control, Instant now) {
        if (worker.unreadable() != null) {
            return Optional.of(new WorkerReport.Fault(now, badReport(worker.index(), worker.unreadable())));
        }
        WorkerReport.Fault own =
                worker.report() == null ? null : worker.report().fault();
        if (own != null) {
            // A worker knows that it was terminated, but only the platform knows why.
            boolean terminated = own.cause().reason().equals(Reason.WorkerLost.name());
            Notice cause = terminated
                            && worker.exit() != null
                            && worker.exit().cause().reason().equals(Reason.WorkerEvicted.name())
                    ? worker.exit().cause()
                    : own.cause();
            return Optional.of(new WorkerReport.Fault(own.time(), named(worker.index(), cause, control)));
        }
        if (!worker.gone() || (control.lastStep() && worker.reached(control.stepIndex(), WorkerStage.Finished))) {
            return Optional.empty();
        }
        WorkerReport.Fault exit = requireNonNullElse(
                worker.exit(),
                new WorkerReport.Fault(
                        now,
                        Notice.of(
                                Reason.WorkerLost,
                                "It was deleted during the run, and is not replaced, since its load would run twice. Change spec.rerun to run again")));
        return Optional.of(new WorkerReport.Fault(exit.time(), named(worker.index(), exit.cause(), control)));
    }

    static Notice badReport(int worker, String why) {
        return Notice.of(
                Reason.BadReport,
                "The report of worker " + worker + " cannot be used: " + why
                        + ". Check that nothing else writes to the run's ConfigMaps, and that operator and worker images match");
    }

    private static Notice named(int worker, Notice cause, Control control) {
        Reason reason = Arrays.stream(Reason.values())
                .filter(known -> known.name().equals(cause.reason()))
                .findFirst()
                .orElse(Reason.WorkerFailed);
        return Notice.of(
                reason,
                (control.run().workers() > 1 || reason.name().startsWith("Worker") ? "Worker " + worker + ": " : "")
                        + cause.message()
                        + (reason == Reason.WorkerOutOfMemory
                                ? ". " + WorkerMemory.remedy(control.run(), SpecReader.read(control.spec()))
                                : ""));
    }

    /**
     * Finds a worker that has stopped reporting. A skewed clock cannot fail one, since its report must also be
     * unchanged.
     */
    static Optional<Notice> unresponsiveWorker(TransitionBuilder transition, Control control) {
        Silence known = transition.run().silence();
        List<WorkerReport> overdue = transition.observation.workers().stream()
                .filter(worker -> !control.lastStep() || !worker.reached(control.stepIndex(), WorkerStage.Finished))
                .map(ObservedWorker::report)
                .filter(Objects::nonNull)
                .filter(report ->
                        report.sentAt().plus(control.run().reportTimeout()).isBefore(transition.now()))
                .toList();
        if (known != null
                && overdue.stream()
                        .anyMatch(report -> report.worker() == known.worker()
                                && report.sentAt().equals(known.lastReport()))) {
            return known.noticed().plus(GRACE).isAfter(transition.now())
                    ? Optional.empty()
                    : Optional.of(
                            Notice.of(
                                    Reason.WorkerSilent,
                                    "Worker " + known.worker() + " has not reported since "
                                            + known.lastReport().truncatedTo(ChronoUnit.SECONDS)
                                            + ". It may be frozen or, in a cluster, its node may be down or cut off from the API server"));
        }
        Silence oldest = overdue.stream()
                .min(Comparator.comparing(WorkerReport::sentAt))
                .map(report -> new Silence(report.worker(), report.sentAt(), transition.now()))
                .orElse(null);
        transition.updateRun(run -> run.silence(oldest));
        return Optional.empty();
    }

    /** Returns true for a worker that still runs and reports, and so is worth waiting for once the run is over. */
    static boolean responsive(ObservedWorker worker, TransitionBuilder transition) {
        Silence silence = transition.run().silence();
        return !worker.gone()
                && worker.report() != null
                && !(silence != null
                        && silence.worker() == worker.index()
                        && silence.lastReport().equals(worker.report().sentAt()));
    }
}
