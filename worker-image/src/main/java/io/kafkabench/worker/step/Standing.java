package io.kafkabench.worker.step;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.exchange.Figures;
import io.kafkabench.api.exchange.Layout;
import io.kafkabench.api.exchange.Leftovers;
import io.kafkabench.api.exchange.WorkerReport;
import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.clock.SharedClock;
import io.kafkabench.worker.connect.Diagnosis;
import io.kafkabench.worker.connect.Redaction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a worker has to report, as it stands. Thread-safe. */
public final class Standing {
    private static final Logger LOG = LoggerFactory.getLogger("worker");

    private final String runId;
    private final int worker;
    private final SharedClock clock;
    private final List<Notice> warnings = new ArrayList<>();
    private Runnable changed = () -> {};
    private int step;
    private WorkerStage stage = WorkerStage.Connecting;
    private @Nullable Layout layout;
    private KafkaObjects held = KafkaObjects.NONE;
    private @Nullable String notDeletedBecause;
    private @Nullable Notice obstacle;
    private WorkerReport.@Nullable Fault fault;
    private List<Long> ends = List.of();
    private @Nullable Figures live;

    public Standing(String runId, int worker, SharedClock clock) {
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
                held,
                notDeletedBecause,
                obstacle,
                fault,
                List.copyOf(warnings),
                stage.reached(WorkerStage.Closed) ? List.of() : ends,
                live);
    }

    public synchronized void begin(int index) {
        step = index;
        stage = WorkerStage.Connecting;
        held = KafkaObjects.NONE;
        ends = List.of();
        notDeletedBecause = null;
        live = null;
        warnings.clear();
        changed.run();
    }

    synchronized void reach(WorkerStage next) {
        if (!stage.reached(next)) {
            LOG.info("Step {}: {}", step, next);
            stage = next;
            obstacle = null;
            layout = next.reached(WorkerStage.Ready) ? null : layout;
            live = next.reached(WorkerStage.Closed) ? null : live;
            changed.run();
        }
    }

    /** Stage and offsets change together, so that no report has one without the other. */
    synchronized void reach(WorkerStage next, List<Long> offsets) {
        ends = offsets;
        reach(next);
    }

    synchronized WorkerStage stage() {
        return stage;
    }

    synchronized List<Long> ends() {
        return ends;
    }

    synchronized void offer(Layout made) {
        layout = made;
        changed.run();
    }

    synchronized void hold(KafkaObjects objects) {
        held = objects;
    }

    synchronized void deletedAllBut(Leftovers left) {
        held = left.objects();
        notDeletedBecause = left.cause();
    }

    synchronized boolean warnedOf(Reason reason) {
        return warnings.stream().anyMatch(warning -> warning.reason().equals(reason.name()));
    }

    synchronized boolean failedWith(Reason reason) {
        return fault != null && fault.cause().reason().equals(reason.name());
    }

    synchronized KafkaObjects held() {
        return held;
    }

    synchronized void blockedBy(Notice notice) {
        if (!notice.equals(obstacle)) {
            obstacle = notice;
            changed.run();
        }
    }

    synchronized void warn(List<Notice> more) {
        more.stream()
                .map(Redaction::scrub)
                .filter(warning -> !warnings.contains(warning))
                .forEach(warning -> {
                    LOG.warn("{}: {}", warning.reason(), warning.message());
                    warnings.add(warning);
                });
    }

    synchronized void show(Figures figures) {
        live = figures;
    }

    synchronized void fail(Throwable thrown) {
        Notice cause = Diagnosis.of(thrown);
        if (fault == null && cause.reason().equals(Reason.WorkerFailed.name())) {
            LOG.error("The step failed", thrown);
        }
        fail(cause);
    }

    /** Only the first fault is kept, since later ones are its echoes. */
    public synchronized void fail(Notice cause) {
        if (fault == null) {
            fault = new WorkerReport.Fault(clock.instant(), Redaction.scrub(cause));
            LOG.error("{}: {}", cause.reason(), fault.cause().message());
            changed.run();
        }
    }

    public synchronized boolean failed() {
        return fault != null;
    }
}
