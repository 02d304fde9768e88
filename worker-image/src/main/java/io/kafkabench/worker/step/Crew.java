package io.kafkabench.worker.step;

import io.kafkabench.api.exchange.Signals;
import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.api.plan.RunPlan;
import io.kafkabench.worker.clock.SharedClock;
import io.kafkabench.worker.connect.Mounts;
import io.kafkabench.worker.exchange.Uplink;
import io.kafkabench.worker.link.Hub;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What a worker keeps from step to step. {@code hub} is worker 0's alone. */
public record Crew(
        int index,
        @Nullable String node,
        Mounts mounts,
        SharedClock clock,
        Uplink uplink,
        Standing standing,
        @Nullable Hub hub,
        BooleanSupplier terminated) {

    RunPlan run() {
        return uplink.control().run();
    }

    /** True once the run is over for this worker, for whatever reason. */
    public boolean stopped() {
        return uplink.control().stop() || uplink.gone() || standing.failed() || terminated.getAsBoolean();
    }

    Signals signals() {
        return uplink.control().signals();
    }

    /** The stage that every worker has reached. A worker alone need not wait to be told. */
    WorkerStage fleet() {
        return run().workers() == 1 ? standing.stage() : signals().fleet();
    }

    List<Long> fleetEnds() {
        return run().workers() == 1 ? standing.ends() : signals().ends();
    }
}
