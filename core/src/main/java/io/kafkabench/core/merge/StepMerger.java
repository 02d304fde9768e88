package io.kafkabench.core.merge;

import io.kafkabench.api.exchange.BadDocumentException;
import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.status.Notice;
import io.kafkabench.core.plan.Step;
import io.kafkabench.core.plan.WorkingPlan;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.protocol.Control;
import io.kafkabench.protocol.DisruptionAttempt;
import io.kafkabench.protocol.FinalReport;
import io.kafkabench.protocol.WorkerMetrics;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges a step's reports one at a time, so that only one report is in memory and the time is linear in the number of
 * workers. Add each worker once, and then call {@link #measurement}.
 */
public final class StepMerger {
    private final WorkingPlan plan;
    private final List<WorkloadMerger> workloads;
    private final @Nullable TotalsMerger totals;

    /** The step must have started. */
    public StepMerger(Control control) {
        this.plan = WorkingPlan.of(control);
        this.workloads = plan.workloads().stream()
                .map(each -> new WorkloadMerger(control, plan, each))
                .toList();
        this.totals = plan.hasNamedWorkloads() ? new TotalsMerger(control, plan) : null;
    }

    public void add(FinalReport report) {
        List<FinalReport> parts = report.byWorkload();
        if (parts.size() != workloads.size()) {
            throw new BadDocumentException("it has " + parts.size() + " of the " + workloads.size() + " workloads");
        }
        List<BrokerResult> scraped =
                report.brokers() == null ? List.of() : report.brokers().scraped();
        for (Workload each : plan.workloads()) {
            workloads
                    .get(each.index())
                    .add(
                            parts.get(each.index()),
                            parts.get(plan.writerOf(each).index()).delivery(),
                            scraped);
        }
        if (totals != null) {
            totals.add(parts);
        }
    }

    /** Adds one workload's live metrics from a worker that has no final report. The result is then partial. */
    public void addLive(int worker, int workload, WorkerMetrics metrics) {
        workloads.get(workload).addLive(worker, metrics);
    }

    public void setDisruptions(List<DisruptionAttempt> attempts) {
        workloads.forEach(each -> each.setDisruptions(attempts));
    }

    /** Keeps only the first warning for each reason, because workers mostly warn about the same things. One that names a workload is that workload's alone. */
    public void addWarnings(List<Notice> more) {
        for (Notice warning : more) {
            List<Workload> named = plan.workloads().stream()
                    .filter(each -> each.isNamedIn(warning.message()))
                    .toList();
            (named.isEmpty() ? plan.workloads() : named)
                    .forEach(each -> workloads.get(each.index()).addWarnings(List.of(warning)));
        }
    }

    public Measurement measurement(Step.@Nullable Price price) {
        return totals == null
                ? workloads.get(0).measurement(price)
                : totals.measurement(
                        workloads.stream().map(each -> each.measurement(null)).toList(), price);
    }
}
