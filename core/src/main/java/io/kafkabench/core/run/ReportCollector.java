package io.kafkabench.core.run;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.Notice;
import io.kafkabench.core.merge.StepMeasurement;
import io.kafkabench.core.merge.StepMerger;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.FinalReport;
import io.kafkabench.protocol.report.Protocol;
import io.kafkabench.protocol.report.SignalsBuilder;
import io.kafkabench.protocol.report.StepLayout;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.protocol.report.WorkerStage;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects and merges a step's reports. {@code fault} names the first that was missing, corrupt or mismatched. */
record ReportCollector(
        StepMeasurement measurement, @Nullable Notice fault) {

    /** A rate over less of the window than this is not worth showing. */
    private static final long MIN_WINDOW_NANOS = 900_000_000;

    /** Returns the results so far, of the workloads that every worker has begun. It is null if there are none or a report is bad, which the final merge reports. */
    static @Nullable StepMeasurement live(Control control, List<ObservedWorker> workers) {
        List<WorkerReport> reports = workers.stream()
                .flatMap(worker -> worker.reportOn(control.stepIndex()).stream())
                .toList();
        List<Integer> begun = control.step().workloads().stream()
                .map(Workload::index)
                .filter(index -> reports.stream()
                        .map(report -> report.liveOf(index))
                        .allMatch(live -> live != null && live.elapsedNanos() >= MIN_WINDOW_NANOS))
                .toList();
        if (reports.size() < workers.size() || begun.isEmpty()) {
            return null;
        }
        try {
            StepMerger merger = new StepMerger(control);
            begun.forEach(index -> IntStream.range(0, reports.size())
                    .forEach(worker -> merger.addLive(
                            worker, index, requireNonNull(reports.get(worker).liveOf(index)))));
            return merger.measurement();
        } catch (BadDocumentException e) {
            return null;
        }
    }

    /**
     * Merges each worker's final report, or its live metrics if it has none. A bad report may be partly merged before
     * it fails, so the merge then starts again without it.
     */
    static ReportCollector finalReports(TransitionBuilder transition, Control control) {
        List<WorkerReport.Warning> observed = new StepCluster(transition, control)
                .warning().map(found -> new WorkerReport.Warning(found, null)).stream()
                        .toList();
        Map<Integer, Notice> bad = new TreeMap<>();
        while (true) {
            StepMerger merger = new StepMerger(control);
            merger.addWarnings(observed);
            int before = bad.size();
            for (ObservedWorker worker : transition.observation.workers()) {
                try {
                    if (!bad.containsKey(worker.index())) {
                        add(merger, control, worker, transition.platform);
                    }
                } catch (BadDocumentException e) {
                    bad.put(worker.index(), WorkerFailures.badReport(worker.index(), e.getMessage()));
                }
            }
            if (bad.size() == before) {
                return new ReportCollector(
                        merger.measurement(), bad.values().stream().findFirst().orElse(null));
            }
        }
    }

    /** Returns the empty measurement of a step that never started. */
    static ReportCollector none(Control control, Instant now) {
        StepLayout layout = new StepLayout(
                "", Collections.nCopies(control.step().workloads().size(), TopicLayout.of(List.of())));
        return new ReportCollector(
                new StepMerger(control.with(
                                SignalsBuilder.builder(control.signals())
                                        .layout(layout)
                                        .start(now)
                                        .build(),
                                false))
                        .measurement(),
                null);
    }

    private static void add(StepMerger merger, Control control, ObservedWorker worker, Platform platform) {
        WorkerReport report = worker.reportOn(control.stepIndex()).orElse(null);
        if (report == null) {
            return;
        }
        merger.addWarnings(report.warnings());
        if (worker.index() == 0) {
            merger.setDisruptions(report.disruptions());
        }
        if (report.stage().reached(WorkerStage.Finished)) {
            FinalReport last = Protocol.read(
                    Documents.unpack(platform.finalReport(report.runId(), worker.index())
                            .orElseThrow(() -> new BadDocumentException("its final report is missing"))),
                    FinalReport.class);
            if (!last.runId().equals(report.runId())
                    || last.worker() != worker.index()
                    || last.step() != report.step()) {
                throw new BadDocumentException("its final report is from worker " + last.worker() + ", step "
                        + last.step() + " of run " + last.runId());
            }
            merger.add(last);
        } else {
            control.step()
                    .workloads()
                    .forEach(each -> Optional.ofNullable(report.liveOf(each.index()))
                            .ifPresent(live -> merger.addLive(worker.index(), each.index(), live)));
        }
    }
}
