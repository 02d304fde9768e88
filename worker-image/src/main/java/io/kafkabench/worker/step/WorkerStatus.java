package io.kafkabench.worker.step;

import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.report.DisruptionAttempt;
import io.kafkabench.protocol.report.Leftovers;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.protocol.report.Signals;
import io.kafkabench.protocol.report.StepLayout;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.protocol.report.WorkloadProgress;
import io.kafkabench.worker.connection.ErrorClassifier;
import io.kafkabench.worker.runtime.LogRedactor;
import io.kafkabench.worker.runtime.SharedClock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds a worker's current state, from which its reports are built. Thread-safe. */
public final class WorkerStatus {
    private static final Logger LOG = LoggerFactory.getLogger(WorkerStatus.class);

    /** A single worker has nobody to tell of these stages, so its regular reports are enough. */
    private static final Set<WorkerStage> FOR_OTHER_WORKERS =
            EnumSet.of(WorkerStage.CaughtUp, WorkerStage.Produced, WorkerStage.Drained, WorkerStage.Closed);

    private final String runId;
    private final boolean alone;
    private final int worker;
    private final SharedClock clock;
    private final List<WorkerReport.Warning> warnings = new ArrayList<>();
    private Runnable changed = () -> {};
    private int step;
    private WorkerStage stage = WorkerStage.Connecting;
    private @Nullable StepLayout layout;
    private @Nullable Instant start;
    private KafkaObjects owned = KafkaObjects.NONE;
    private @Nullable String notDeletedBecause;
    private @Nullable Notice blocker;
    private List<String> clusterIds = List.of();
    private WorkerReport.@Nullable Fault fault;

    private long lastProgress = System.nanoTime();
    private final List<WorkloadProgress> workloads = new ArrayList<>();
    private List<DisruptionAttempt> disruptions = List.of();

    public WorkerStatus(RunPlan run, int worker, SharedClock clock) {
        this.runId = run.runId();
        this.alone = run.workers() == 1;
        this.worker = worker;
        this.clock = clock;
    }

    public synchronized void onChange(Runnable listener) {
        changed = listener;
    }

    public synchronized WorkerReport report() {
        return new WorkerReport(
                Protocol.VERSION,
                runId,
                worker,
                step,
                stage,
                clock.instant(),
                layout,
                start,
                owned,
                notDeletedBecause,
                blocker,
                fault,
                List.copyOf(warnings),
                disruptions,
                stage.reached(WorkerStage.Closed) ? List.of() : List.copyOf(workloads),
                clusterIds);
    }

    public synchronized void begin(int index, int workloadCount) {
        step = index;
        stage = WorkerStage.Connecting;
        owned = KafkaObjects.NONE;
        layout = null;
        start = null;
        notDeletedBecause = null;
        disruptions = List.of();
        warnings.clear();
        workloads.clear();
        workloads.addAll(Collections.nCopies(workloadCount, WorkloadProgress.NONE));
        if (index == 0) {
            changed.run();
        }
    }

    public synchronized void advanceTo(WorkerStage next) {
        if (!stage.reached(next)) {
            LOG.info("Step {}: {}", step, next);
            stage = next;
            blocker = null;
            reached(next);
        }
    }

    /** Reports the end of a step that has drained, without waiting for its clients to close or its topics to be deleted. */
    public synchronized void reportFinished() {
        if (stage == WorkerStage.Drained) {
            advanceTo(WorkerStage.Finished);
        } else {
            changed.run();
        }
    }

    private void reached(WorkerStage next) {
        if (!alone || !FOR_OTHER_WORKERS.contains(next)) {
            changed.run();
        }
    }

    public synchronized WorkerStage stage() {
        return stage;
    }

    /** Notes that records of some workload are still flowing, or that the load is about to start. */
    synchronized void noteProgress() {
        lastProgress = System.nanoTime();
    }

    synchronized Duration sinceProgress() {
        return Duration.ofNanos(System.nanoTime() - lastProgress);
    }

    synchronized WorkloadProgress progress(int workload) {
        return workloads.get(workload);
    }

    /** The worker's own stage follows its slowest workload, up to the final report, which they all share. */
    public synchronized void advanceWorkload(int workload, WorkerStage next, List<Long> offsets) {
        if (workloads.get(workload).stage() == next
                && workloads.get(workload).ends().equals(offsets)) {
            return;
        }
        workloads.set(
                workload,
                new WorkloadProgress(next, offsets, workloads.get(workload).live()));
        WorkerStage slowest = workloads.stream()
                .map(WorkloadProgress::stage)
                .min(Comparator.naturalOrder())
                .orElseThrow();
        if (stage.reached(slowest)) {
            reached(next);
        } else {
            advanceTo(slowest);
        }
    }

    public synchronized void setLiveMetrics(int workload, WorkerMetrics metrics) {
        workloads.set(
                workload,
                new WorkloadProgress(
                        workloads.get(workload).stage(), workloads.get(workload).ends(), metrics));
    }

    public synchronized void setLayout(StepLayout newLayout) {
        layout = newLayout;
        changed.run();
    }

    synchronized void setStart(Instant time) {
        start = time;
        changed.run();
    }

    /** Adds this worker's own layout and start to the driver's signals, if it need not wait for them. */
    synchronized Signals ahead(Signals given) {
        return given.following(layout, start);
    }

    synchronized void setDisruptions(List<DisruptionAttempt> attempts) {
        disruptions = List.copyOf(attempts);
        changed.run();
    }

    synchronized void setClusterIds(List<String> ids) {
        clusterIds = ids;
    }

    synchronized void setOwned(KafkaObjects objects) {
        owned = objects;
    }

    synchronized void deletedAllBut(Leftovers left) {
        owned = left.objects();
        notDeletedBecause = left.cause();
    }

    synchronized boolean warnedOf(Reason reason) {
        return warnings.stream().anyMatch(warning -> warning.finding().reason() == reason);
    }

    synchronized boolean failedWith(Reason reason) {
        return fault != null && fault.cause().is(reason);
    }

    synchronized KafkaObjects owned() {
        return owned;
    }

    synchronized void setBlocker(@Nullable Notice notice) {
        if (!Objects.equals(notice, blocker)) {
            blocker = notice;
            changed.run();
        }
    }

    /** Adds a warning about the whole step, unless it has that already. */
    void warn(Finding finding) {
        warn(finding, null);
    }

    synchronized void warn(Finding finding, @Nullable Integer workload) {
        WorkerReport.Warning warning = new WorkerReport.Warning(
                new Finding(
                        finding.reason(), LogRedactor.scrub(finding.evidence()), LogRedactor.scrub(finding.advice())),
                workload);
        if (!warnings.contains(warning)) {
            LOG.warn("{}: {}", finding.reason(), warning.finding().notice().message());
            warnings.add(warning);
        }
    }

    synchronized void fail(Throwable thrown) {
        Notice cause = ErrorClassifier.of(thrown);
        if (fault == null && cause.is(Reason.WorkerFailed)) {
            LOG.error("The step failed", thrown);
        }
        fail(cause);
    }

    /** Records a fault. Only the first is kept, because later ones are usually its consequences. */
    public synchronized void fail(Notice cause) {
        if (fault == null) {
            fault = new WorkerReport.Fault(clock.instant(), LogRedactor.scrub(cause));
            LOG.error("{}: {}", cause.reason(), fault.cause().message());
            changed.run();
        }
    }

    public synchronized boolean failed() {
        return fault != null;
    }
}
