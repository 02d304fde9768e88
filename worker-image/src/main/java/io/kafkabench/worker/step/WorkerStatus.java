package io.kafkabench.worker.step;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.DisruptionAttempt;
import io.kafkabench.protocol.Leftovers;
import io.kafkabench.protocol.TopicLayout;
import io.kafkabench.protocol.WorkerMetrics;
import io.kafkabench.protocol.WorkerReport;
import io.kafkabench.protocol.WorkerStage;
import io.kafkabench.protocol.WorkloadProgress;
import io.kafkabench.worker.connection.ErrorClassifier;
import io.kafkabench.worker.runtime.LogRedactor;
import io.kafkabench.worker.runtime.SharedClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Holds a worker's current state, from which its reports are built. Thread-safe. */
public final class WorkerStatus {
    private static final Logger LOG = LoggerFactory.getLogger(WorkerStatus.class);

    private final String runId;
    private final int worker;
    private final SharedClock clock;
    private final List<Notice> warnings = new ArrayList<>();
    private Runnable changed = () -> {};
    private int step;
    private WorkerStage stage = WorkerStage.Connecting;
    private @Nullable TopicLayout layout;
    private KafkaObjects owned = KafkaObjects.NONE;
    private @Nullable String notDeletedBecause;
    private @Nullable Notice blocker;
    private @Nullable String clusterId;
    private WorkerReport.@Nullable Fault fault;
    private List<Long> ends = List.of();
    private @Nullable WorkerMetrics live;
    private long lastProgress = System.nanoTime();
    private final List<WorkloadProgress> workloads = new ArrayList<>();
    private @Nullable List<DisruptionAttempt> disruptions;

    public WorkerStatus(String runId, int worker, SharedClock clock) {
        this.runId = runId;
        this.worker = worker;
        this.clock = clock;
    }

    public synchronized void onChange(Runnable listener) {
        changed = listener;
    }

    public synchronized WorkerReport report() {
        return new WorkerReport(
                Documents.FORMAT,
                runId,
                worker,
                step,
                stage,
                clock.instant(),
                layout,
                owned,
                notDeletedBecause,
                blocker,
                fault,
                List.copyOf(warnings),
                stage.reached(WorkerStage.Closed) ? List.of() : ends,
                live,
                disruptions,
                workloads.isEmpty() || stage.reached(WorkerStage.Closed) ? null : List.copyOf(workloads),
                clusterId);
    }

    public synchronized void begin(int index) {
        step = index;
        stage = WorkerStage.Connecting;
        owned = KafkaObjects.NONE;
        ends = List.of();
        notDeletedBecause = null;
        disruptions = null;
        live = null;
        warnings.clear();
        workloads.clear();
        changed.run();
    }

    public synchronized void advanceTo(WorkerStage next) {
        if (!stage.reached(next)) {
            LOG.info("Step {}: {}", step, next);
            stage = next;
            blocker = null;
            layout = next.reached(WorkerStage.Ready) ? null : layout;
            live = next.reached(WorkerStage.Closed) ? null : live;
            changed.run();
        }
    }

    /** Sets the stage and the offsets together, so that no report has one without the other. */
    public synchronized void advanceTo(WorkerStage next, List<Long> offsets) {
        ends = offsets;
        advanceTo(next);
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

    synchronized WorkloadProgress progress() {
        return new WorkloadProgress(stage, ends, live);
    }

    synchronized WorkloadProgress progress(int workload) {
        return workloads.get(workload);
    }

    /** Call this after {@link #begin} in a step with named workloads. */
    synchronized void trackWorkloads(int count) {
        workloads.addAll(Collections.nCopies(count, WorkloadProgress.NONE));
    }

    /** The worker's own stage follows its slowest workload, up to the final report, which they all share. */
    synchronized void advanceWorkload(int workload, WorkerStage next, List<Long> offsets) {
        workloads.set(
                workload,
                new WorkloadProgress(next, offsets, workloads.get(workload).live()));
        WorkerStage slowest = workloads.stream()
                .map(WorkloadProgress::stage)
                .min(Comparator.naturalOrder())
                .orElseThrow();
        advanceTo(slowest.reached(WorkerStage.Produced) ? WorkerStage.Produced : slowest);
        changed.run();
    }

    synchronized void setLiveMetrics(int workload, WorkerMetrics metrics) {
        workloads.set(
                workload,
                new WorkloadProgress(
                        workloads.get(workload).stage(), workloads.get(workload).ends(), metrics));
    }

    public synchronized void setTopicLayout(TopicLayout newLayout) {
        layout = newLayout;
        changed.run();
    }

    synchronized void setDisruptions(List<DisruptionAttempt> attempts) {
        disruptions = List.copyOf(attempts);
        changed.run();
    }

    synchronized void setClusterId(String id) {
        clusterId = id;
    }

    synchronized void setOwned(KafkaObjects objects) {
        owned = objects;
    }

    synchronized void deletedAllBut(Leftovers left) {
        owned = left.objects();
        notDeletedBecause = left.cause();
    }

    synchronized boolean warnedOf(Reason reason) {
        return warnings.stream().anyMatch(warning -> warning.reason().equals(reason.name()));
    }

    synchronized boolean failedWith(Reason reason) {
        return fault != null && fault.cause().reason().equals(reason.name());
    }

    synchronized KafkaObjects owned() {
        return owned;
    }

    synchronized void setBlocker(Notice notice) {
        if (!notice.equals(blocker)) {
            blocker = notice;
            changed.run();
        }
    }

    /** Adds a warning, unless the step already has it. */
    synchronized void warn(Notice notice) {
        Notice warning = LogRedactor.scrub(notice);
        if (!warnings.contains(warning)) {
            LOG.warn("{}: {}", warning.reason(), warning.message());
            warnings.add(warning);
        }
    }

    public synchronized void setLiveMetrics(WorkerMetrics metrics) {
        live = metrics;
    }

    synchronized void fail(Throwable thrown) {
        Notice cause = ErrorClassifier.of(thrown);
        if (fault == null && cause.reason().equals(Reason.WorkerFailed.name())) {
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
