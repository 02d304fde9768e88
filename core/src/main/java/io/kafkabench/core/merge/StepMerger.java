package io.kafkabench.core.merge;

import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.DisruptionAttempt;
import io.kafkabench.protocol.report.FinalReport;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.protocol.report.WorkerReport;
import io.kafkabench.protocol.report.WorkloadReport;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Merges a step's reports one at a time, so that only one report is in memory and the time is linear in the number of workers. Add each worker once, and then call {@link #measurement}. */
public final class StepMerger {
    private final StepPlan plan;
    private final List<WorkloadMerger> workloads;
    private final TotalsMerger totals;
    private final Set<Finding> sharedWarnings = new HashSet<>();

    /** The step must have started. */
    public StepMerger(Control control) {
        this.plan = control.step();
        this.workloads = plan.workloads().stream()
                .map(each -> new WorkloadMerger(control, each))
                .toList();
        this.totals = new TotalsMerger(control);
    }

    public void add(FinalReport report) {
        List<WorkloadReport> parts = report.workloads();
        if (parts.size() != workloads.size()) {
            throw new BadDocumentException("it has " + parts.size() + " of the " + workloads.size() + " workloads");
        }
        for (Workload each : plan.workloads()) {
            workloads
                    .get(each.index())
                    .add(report, parts.get(plan.writerOf(each).index()).delivery());
        }
        totals.add(report);
    }

    /** Adds one workload's live metrics from a worker that has no final report. The result is then partial. */
    public void addLive(int worker, int workload, WorkerMetrics metrics) {
        workloads.get(workload).addLive(worker, metrics);
    }

    public void setDisruptions(List<DisruptionAttempt> attempts) {
        workloads.forEach(each -> each.setDisruptions(attempts));
    }

    public void addWarnings(List<WorkerReport.Warning> warnings) {
        for (WorkerReport.Warning warning : warnings) {
            if (warning.workload() == null) {
                sharedWarnings.add(warning.finding());
            }
            plan.workloads().stream()
                    .filter(each -> warning.workload() == null || warning.workload() == each.index())
                    .forEach(each -> workloads.get(each.index()).warn(warning.finding()));
        }
    }

    public StepMeasurement measurement() {
        List<Measurement> parts =
                workloads.stream().map(WorkloadMerger::measurement).toList();
        return new StepMeasurement(plan, totals.measurement(parts), parts, sharedWarnings);
    }
}
