package io.kafkabench.worker.sockets;

import io.kafkabench.protocol.plan.ConnectionPlan;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.Node;

/** Makes one worker's share of {@code spec.connections}, on a few threads. Closing it closes them all. */
public final class ConnectionLoad implements AutoCloseable {
    private static final int MAX_LANES = 4;
    private final List<ConnectionLane> lanes;

    /** Stands for every {@code of}th connection, starting at {@code first}. */
    public record Share(int first, int of) {
        long connection(long turn) {
            return first + turn * of;
        }
    }

    public ConnectionLoad(
            StepPlan step, Share worker, Map<String, Object> settings, List<Node> brokers, StepTime time) {
        int count = Math.min(MAX_LANES, Runtime.getRuntime().availableProcessors());
        this.lanes = IntStream.range(0, count)
                .mapToObj(lane -> new ConnectionLane(
                        step,
                        new Share((int) worker.connection(lane), worker.of() * count),
                        worker.of(),
                        new AdminClientConfig(settings),
                        brokers,
                        time))
                .toList();
        lanes.forEach(lane -> Threads.start("connections", lane::run));
    }

    /** Returns true once each connection to hold is open, or has failed. */
    public boolean opened() {
        lanes.stream().filter(lane -> lane.result.isDone()).forEach(lane -> Waiter.UNSTOPPABLE.get(lane.result, 0));
        return lanes.stream().allMatch(lane -> lane.opened);
    }

    /** Returns the counts. Unless the step was {@code stopped}, it first waits for the answers that are still to come. */
    public ConnectionCounts finish(boolean stopped) {
        lanes.forEach(lane -> lane.stop = stopped);
        long deadline = Waiter.in(ConnectionPlan.TIMEOUT.multipliedBy(3));
        return lanes.stream()
                .map(lane -> Waiter.UNSTOPPABLE.get(lane.result, deadline))
                .reduce(ConnectionCounts::add)
                .orElseThrow();
    }

    @Override
    public void close() {
        lanes.forEach(lane -> lane.stop = true);
    }
}
