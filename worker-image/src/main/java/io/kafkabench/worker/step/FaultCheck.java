package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.api.units.Durations;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.worker.connection.ConnectionLimits;
import io.kafkabench.worker.control.ControlClient;
import io.kafkabench.worker.load.Clients;
import io.kafkabench.worker.stats.WorkerStats;
import java.time.Duration;
import java.util.List;

/** Finds the faults that must end a running step early, and records them in the worker's status. */
final class FaultCheck {
    /** This is shorter than the driver's grace for a silent worker, so the load stops before the topics are deleted. */
    private static final Duration ISOLATION_GRACE = Duration.ofSeconds(10);

    /** This is longer than a broker restart or a leader election takes. */
    private static final Duration KAFKA_TIMEOUT = Duration.ofSeconds(45);

    private static final Duration PEER_TIMEOUT = Duration.ofSeconds(10);

    private final PreparedWorkload prepared;
    private final Workload workload;
    private final Clients clients;
    private volatile long lastProgress = System.nanoTime();
    private long lastRecords;

    FaultCheck(PreparedWorkload prepared) {
        this.prepared = prepared;
        this.workload = prepared.context().workload();
        this.clients = prepared.clients();
        prepared.worker().status().noteProgress();
    }

    /** {@code kafkaSilent} is how long Kafka has not responded for the {@link #watchedPartitions}. */
    void check(Duration kafkaSilent) {
        WorkerStatus status = prepared.worker().status();
        ControlClient control = prepared.worker().controlClient();
        Duration isolationTimeout = prepared.worker().run().reportTimeout().plus(ISOLATION_GRACE);
        clients.failure().ifPresent(status::fail);
        if (control.sinceContact().compareTo(isolationTimeout) > 0
                && status.sinceProgress().compareTo(isolationTimeout) > 0) {
            status.fail(Notice.of(
                    Reason.WorkerSilent,
                    "It could reach neither the API server nor Kafka for " + Durations.format(isolationTimeout)
                            + ", and stopped"));
        } else if (!(workload.end() instanceof WindowEnd.TimedLoad) && kafkaSilent.compareTo(KAFKA_TIMEOUT) > 0) {
            status.fail(
                    Notice.of(
                            Reason.KafkaUnreachable,
                            "Kafka has not responded to requests for the run's partitions for "
                                    + Durations.format(KAFKA_TIMEOUT)
                                    + ", so the run cannot finish. Check that the brokers are up, and that every partition has a leader"));
        } else if (workload.producers().backpressure() != null
                && !clients.producers().flushed()
                && requireNonNull(prepared.peerClient()).sinceResponse().compareTo(PEER_TIMEOUT) > 0) {
            status.fail(Notice.of(
                    Reason.WorkerLinkBlocked,
                    "It has had no response from worker 0 for " + Durations.format(PEER_TIMEOUT)
                            + ", and backpressure needs one. Check that UDP passes between the run's pods"));
        } else if (control.gone()) {
            status.fail(Notice.of(
                    Reason.RunStateLost,
                    "The run's control document was deleted, so the step was cut short. Run it again"));
        }
    }

    void noteProgress() {
        ConnectionLimits.openFiles().ifPresent(prepared.worker().status()::fail);
        WorkerStats.Totals totals = clients.stats().totals();
        long records = totals.produced().records() + totals.consumed().records();
        if (records > lastRecords) {
            lastProgress = System.nanoTime();
            prepared.worker().status().noteProgress();
        }
        lastRecords = records;
    }

    /**
     * Returns the partitions that must stay available for the window to end. A producer times out its own records, so
     * Kafka is checked on its behalf only after sends have failed and progress has stopped.
     */
    List<Integer> watchedPartitions() {
        if (workload.end() instanceof WindowEnd.RecordsSent) {
            boolean stuck =
                    clients.stats().totals().failed() > 0 && sinceProgress().compareTo(KAFKA_TIMEOUT.dividedBy(2)) > 0;
            return stuck ? List.of(0) : List.of();
        }
        return workload.end() instanceof WindowEnd.TimedLoad
                ? List.of()
                : workload.isShare() ? List.of(0) : clients.consumers().assignedPartitions();
    }

    private Duration sinceProgress() {
        return Duration.ofNanos(System.nanoTime() - lastProgress);
    }
}
