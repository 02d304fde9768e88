package io.kafkabench.worker.step;

import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.worker.brokers.BrokerMonitor;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.sockets.ConnectionLoad;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.common.Node;
import org.jspecify.annotations.Nullable;

/** Holds a step whose clients are all connected. Only worker 0 has a {@code monitor} or a {@code disruptor}, or finds a {@code brokerChange} since then. */
record PreparedStep(
        WorkerContext worker,
        StepPlan plan,
        StepTime time,
        List<PreparedWorkload> workloads,
        List<Node> brokers,
        @Nullable BrokerMonitor monitor,
        @Nullable Disruptor disruptor,
        Optional<ConnectionLoad> connections,
        Supplier<Optional<String>> brokerChange) {}
