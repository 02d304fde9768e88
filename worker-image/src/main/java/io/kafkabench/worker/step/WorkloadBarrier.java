package io.kafkabench.worker.step;

import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.WorkerMetrics;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.protocol.report.WorkloadProgress;
import java.util.List;

/** Reports one workload's progress on this worker, and reads that of all workers. */
record WorkloadBarrier(WorkerContext worker, Workload workload) {
    void advanceTo(WorkerStage stage) {
        advanceTo(stage, own().ends());
    }

    void advanceTo(WorkerStage stage, List<Long> ends) {
        worker.status().advanceWorkload(workload.index(), stage, ends);
    }

    void setLiveMetrics(WorkerMetrics metrics) {
        worker.status().setLiveMetrics(workload.index(), metrics);
    }

    void warn(Finding warning) {
        worker.status().warn(warning, workload.index());
    }

    boolean allReached(WorkerStage stage) {
        return ofAllWorkers().stage().reached(stage);
    }

    List<Long> endsOfAllWorkers() {
        return ofAllWorkers().ends();
    }

    /** A single worker need not wait for the driver to pass on its own progress. */
    private WorkloadProgress ofAllWorkers() {
        return worker.run().workers() == 1
                ? own()
                : WorkloadProgress.at(worker.signals().workloads(), workload.index());
    }

    private WorkloadProgress own() {
        return worker.status().progress(workload.index());
    }
}
