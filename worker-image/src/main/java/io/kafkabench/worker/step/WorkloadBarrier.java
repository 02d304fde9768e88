package io.kafkabench.worker.step;

import io.kafkabench.api.status.Notice;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.protocol.Signals;
import io.kafkabench.protocol.WorkerMetrics;
import io.kafkabench.protocol.WorkerStage;
import io.kafkabench.protocol.WorkloadProgress;
import java.util.List;

/** Reports one workload's progress on this worker, and reads that of all workers. A workload with no name is the step itself. */
record WorkloadBarrier(WorkerContext worker, Workload workload) {
    void advanceTo(WorkerStage stage) {
        advanceTo(stage, own().ends());
    }

    void advanceTo(WorkerStage stage, List<Long> ends) {
        if (workload.name() == null) {
            worker.status().advanceTo(stage, ends);
        } else {
            worker.status().advanceWorkload(workload.index(), stage, ends);
        }
    }

    void setLiveMetrics(WorkerMetrics metrics) {
        if (workload.name() == null) {
            worker.status().setLiveMetrics(metrics);
        } else {
            worker.status().setLiveMetrics(workload.index(), metrics);
        }
    }

    void warn(Notice warning) {
        worker.status().warn(new Notice(warning.reason(), workload.about(warning.message())));
    }

    boolean allReached(WorkerStage stage) {
        return ofAllWorkers().stage().reached(stage);
    }

    List<Long> endsOfAllWorkers() {
        return ofAllWorkers().ends();
    }

    /** A single worker need not wait for the driver to pass on its own progress. */
    private WorkloadProgress ofAllWorkers() {
        Signals signals = worker.signals();
        return worker.run().workers() == 1
                ? own()
                : workload.name() == null
                        ? new WorkloadProgress(signals.slowestStage(), signals.ends(), null)
                        : WorkloadProgress.at(signals.workloads(), workload.index());
    }

    private WorkloadProgress own() {
        return workload.name() == null
                ? worker.status().progress()
                : worker.status().progress(workload.index());
    }
}
