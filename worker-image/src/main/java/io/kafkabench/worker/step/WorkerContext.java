package io.kafkabench.worker.step;

import io.kafkabench.protocol.plan.RecordPlan;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.protocol.plan.Target;
import io.kafkabench.protocol.report.Signals;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.control.ControlClient;
import io.kafkabench.worker.disruption.BrokerControls;
import io.kafkabench.worker.peers.PeerServer;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.runtime.SharedClock;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds what a worker keeps from step to step. Only worker 0 has a {@code peerServer}.
 *
 * @param samples the records of {@code records.sample}, so that all steps send the same ones
 * @param settled the clusters that have been waited for
 */
public record WorkerContext(
        int index,
        @Nullable String node,
        Mounts mounts,
        SharedClock clock,
        ControlClient controlClient,
        WorkerStatus status,
        @Nullable PeerServer peerServer,
        BrokerControls brokerControls,
        BooleanSupplier terminated,
        Map<RecordPlan, Payloads> samples,
        Set<Target> settled) {

    RunPlan run() {
        return controlClient.control().run();
    }

    Target target() {
        return controlClient.control().target();
    }

    /** Returns true once the run is over for this worker, for whatever reason. */
    public boolean stopped() {
        return controlClient.control().stop() || controlClient.gone() || status.failed() || terminated.getAsBoolean();
    }

    Signals signals() {
        return status.ahead(controlClient.control().signals());
    }

    /** Returns the stage that all workers have reached. A single worker need not wait for the driver to say so. */
    WorkerStage slowestStage() {
        return run().workers() == 1 ? status.stage() : signals().slowestStage();
    }
}
