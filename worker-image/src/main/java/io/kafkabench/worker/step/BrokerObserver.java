package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.BrokerResult;
import io.kafkabench.api.spec.MonitoringSpec;
import io.kafkabench.protocol.BrokerReport;
import io.kafkabench.worker.brokers.BrokerMonitor;
import io.kafkabench.worker.load.Clients;
import io.kafkabench.worker.runtime.StepTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.Node;
import org.jspecify.annotations.Nullable;

/** Collects a worker's {@link BrokerReport}. Only worker 0 has {@code brokers}, {@code leaders} and perhaps a monitor. */
final class BrokerObserver implements AutoCloseable {
    private final List<Node> brokers;
    private final @Nullable BrokerMonitor monitor;
    private List<Integer> leaders = List.of();
    private @Nullable List<Long> ackedAtClose;
    private List<Long> readAtClose = List.of();

    BrokerObserver(WorkerContext worker, List<Node> cluster, StepTime time, Duration window) {
        MonitoringSpec monitoring = worker.run().monitoring();
        this.brokers = worker.index() == 0 ? cluster : List.of();
        this.monitor = monitoring == null || worker.index() != 0
                ? null
                : new BrokerMonitor(monitoring, cluster, worker.mounts(), time, window.toNanos());
    }

    void setLeaders(List<Integer> found) {
        leaders = found;
    }

    /** Only the first call counts. */
    void closeWindow(Clients clients, int partitions) {
        if (ackedAtClose == null) {
            ackedAtClose = clients.stats().ackedEnds();
            readAtClose = clients.consumers().positions(partitions);
            Optional.ofNullable(monitor).ifPresent(BrokerMonitor::closeWindow);
        }
    }

    BrokerReport report(Clients clients, WorkerStatus status) {
        return new BrokerReport(
                clients.stats().byBroker(),
                monitor != null
                        ? monitor.results(status::warn)
                        : brokers.stream()
                                .map(broker -> new BrokerResult(broker.id(), Map.of(), null, List.of()))
                                .toList(),
                leaders,
                requireNonNullElse(ackedAtClose, List.of()),
                readAtClose);
    }

    @Override
    public void close() {
        Optional.ofNullable(monitor).ifPresent(BrokerMonitor::close);
    }
}
