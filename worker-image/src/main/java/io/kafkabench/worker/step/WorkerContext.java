package io.kafkabench.worker.step;

import io.kafkabench.protocol.RunPlan;
import io.kafkabench.protocol.Signals;
import io.kafkabench.protocol.WorkerStage;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.control.ControlClient;
import io.kafkabench.worker.peers.PeerServer;
import io.kafkabench.worker.runtime.SharedClock;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What a worker keeps from step to step. {@code peerServer} is worker 0's alone. */
public record WorkerContext(
        int index,
        @Nullable String node,
        Mounts mounts,
        SharedClock clock,
        ControlClient controlClient,
        WorkerStatus status,
        @Nullable PeerServer peerServer,
        BooleanSupplier terminated) {

    RunPlan run() {
        return controlClient.control().run();
    }

    /** True once the run is over for this worker, for whatever reason. */
    public boolean stopped() {
        return controlClient.control().stop() || controlClient.gone() || status.failed() || terminated.getAsBoolean();
    }

    Signals signals() {
        return controlClient.control().signals();
    }

    /** The stage that every worker has reached. A worker alone need not wait to be told. */
    WorkerStage slowestStage() {
        return run().workers() == 1 ? status.stage() : signals().slowestStage();
    }

    List<Long> endsOfAllWorkers() {
        return run().workers() == 1 ? status.ends() : signals().ends();
    }
}
