package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.plan.ResourceEstimate;
import io.kafkabench.core.plan.WindowEnd;
import io.kafkabench.core.plan.WorkingPlan;
import io.kafkabench.core.plan.Workload;
import io.kafkabench.protocol.TopicLayout;
import io.kafkabench.protocol.WorkerStage;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.connection.ConnectionCheck;
import io.kafkabench.worker.engine.batch.BatchEngine;
import io.kafkabench.worker.engine.batch.MetadataProbe;
import io.kafkabench.worker.engine.client.ClientEngine;
import io.kafkabench.worker.load.Clients;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.peers.LagAggregator;
import io.kafkabench.worker.peers.PeerClient;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import io.kafkabench.worker.topics.LogInspector;
import io.kafkabench.worker.topics.Partitions;
import io.kafkabench.worker.topics.TopicSetup;
import java.io.UncheckedIOException;
import java.net.SocketException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/** Gets one worker ready for a step: connects, sets up topics and clients, syncs the clock, and writes the backlog. */
final class StepSetup implements AutoCloseable {
    /** The driver enforces the start timeout. This much later, a worker assumes that the driver is gone. */
    private static final Duration NO_DRIVER_TIMEOUT = Duration.ofMinutes(2);

    private static final Duration SLOW_JOIN_TIME = Duration.ofSeconds(10);
    private static final Duration PEER_CONNECT_TIMEOUT = Duration.ofSeconds(3);

    private final WorkerContext worker;
    private final WorkingPlan step;
    private final Workload workload;
    private final StepTime time;
    private final @Nullable LagAggregator lag;

    private final Waiter waiter = new Waiter(this::checkpoint);
    private long deadline;
    private @Nullable ClientSettings settings;
    private @Nullable Admin admin;
    private @Nullable Clients clients;
    private @Nullable BrokerObserver observer;
    private @Nullable PeerClient peerClient;
    private @Nullable Disruptor disruptor;

    StepSetup(WorkerContext worker, WorkingPlan step) {
        this.step = step;
        this.worker = worker;
        this.workload = step.workload();
        this.time = new StepTime(worker.clock());
        this.lag = worker.peerServer() == null
                ? null
                : new LagAggregator(workload, worker.run().workers(), time);
        this.deadline = Waiter.in(worker.run().startTimeout().plus(NO_DRIVER_TIMEOUT));
    }

    /** Returns once the start has been signalled. Throws if the worker is stopped or cannot get ready. */
    PreparedStep run() {
        settings = new ClientSettings(worker.run().connection(), worker.mounts(), this::zone);
        TopicPreparation preparation =
                worker.index() == 0 ? new TopicPreparation(worker, step, settings, this::admin) : null;
        if (worker.index() == 0 && !step.disruptions().isEmpty()) {
            disruptor = new Disruptor(worker, step, settings, time);
            disruptor.reserve(this::await);
        }
        ConnectionCheck.Brokers brokers = new ConnectionCheck(settings, MetadataProbe::advertisedBrokers).check(waiter);
        if (disruptor != null) {
            disruptor.prepare();
        }
        observer = new BrokerObserver(
                worker, brokers.nodes(), time, workload.timeline().window());
        Payloads payloads =
                workload.producers().on(worker.index(), worker.run().workers()).isEmpty()
                        ? null
                        : Payloads.of(
                                workload.records(),
                                workload.end() instanceof WindowEnd.CaughtUp
                                        ? Double.POSITIVE_INFINITY
                                        : new ResourceEstimate(workload, 1).records(),
                                worker.mounts());
        TopicSetup topics = null;
        if (preparation != null) {
            topics = new TopicSetup(admin(), workload, waiter);
            requireNonNull(worker.peerServer()).setStep(step.index(), requireNonNull(lag));
            worker.status()
                    .setTopicLayout(preparation.prepare(
                            topics, payloads, () -> await(() -> worker.signals().mayCreateTopics())));
        }
        observer.setLeaders(topics == null ? List.of() : topics.leaders());
        await(() -> worker.signals().layout() != null);
        TopicLayout layout = requireNonNull(worker.signals().layout());
        Partitions partitions = new Partitions(layout);

        LoadContext context = new LoadContext(workload, layout, partitions, settings, time, payloads);
        clients = new Clients(context, worker.index(), worker.run().workers());
        if (!step.disruptions().isEmpty()) {
            clients.stats().startDisruptionLog();
        }
        clients.start(workload.engine() == EngineKind.Batch ? new BatchEngine() : new ClientEngine());
        join(topics);
        connectToPeer(layout);
        if (workload.backlog() != null) {
            fill();
        }
        PreparedStep ready = new PreparedStep(
                worker,
                step.index(),
                context,
                clients(),
                new LogInspector(this::admin, settings, workload, partitions),
                peerClient,
                lag,
                topics == null ? null : topics.shape(brokers),
                observer,
                disruptor);
        worker.status().advanceTo(WorkerStage.Ready, workload.backlog() == null ? List.of() : ready.ends());
        await(() -> worker.signals().start() != null);
        return ready;
    }

    /** The driver passes the zones on once every worker has started. */
    private String zone() {
        if (worker.controlClient().control().zones() == null) {
            await(() -> worker.signals().mayCreateTopics());
        }
        return worker.controlClient()
                .control()
                .zone(worker.index())
                .orElseThrow(
                        () -> new WorkerException(
                                Reason.InvalidClientConfig,
                                "A client setting uses {zone}, but this worker's zone is not known. Label its node with topology.kubernetes.io/zone. Before Kubernetes 1.35, the operator must also be allowed to get nodes. In a local run, give --zones"));
    }

    private void join(@Nullable TopicSetup topics) {
        long slow = Waiter.in(SLOW_JOIN_TIME);
        await(() -> {
            List<String> missing = clients().consumers().groupsNotJoined();
            if (!missing.isEmpty() && System.nanoTime() - slow > 0) {
                worker.status()
                        .setBlocker(
                                Notice.of(
                                        Reason.ConsumersNotJoined,
                                        "Consumers have not managed to join group " + missing.get(0)
                                                + ". Check that the group coordinator is up, and that the cluster has as many brokers as offsets.topic.replication.factor"));
            }
            return missing.isEmpty() && clients().producers().connected();
        });
        if (topics != null && workload.hasGroups()) {
            await(() -> topics.groupsStable() || waiter.until(() -> false, Waiter.in(Duration.ofMillis(100))));
        }
    }

    private void connectToPeer(TopicLayout layout) {
        try {
            peerClient = new PeerClient(
                    requireNonNull(layout.peerAddress()),
                    worker.run(),
                    step.index(),
                    worker.index(),
                    worker.clock(),
                    clients()::counts);
            clients().producers().limitTo(peerClient::allowance);
            waiter.until(peerClient::clockIsSet, Waiter.in(PEER_CONNECT_TIMEOUT));
        } catch (SocketException | UncheckedIOException e) {
            peerClient = null;
        }
        if (peerClient == null || !peerClient.hasResponse()) {
            String blocked = "Worker " + worker.index() + " cannot reach worker 0 on UDP " + layout.peerAddress();
            if (workload.producers().backpressure() != null) {
                throw new WorkerException(
                        Reason.WorkerLinkBlocked,
                        blocked + ", which backpressure needs. Allow UDP between the run's pods, or use one worker");
            }
            worker.status()
                    .warn(
                            Notice.of(
                                    Reason.WorkerLinkBlocked,
                                    blocked
                                            + ". End-to-end latency depends on the nodes' wall clocks, and lag is the mean group's, second by second. Allow UDP between the run's pods"));
        }
    }

    private void fill() {
        worker.status().advanceTo(WorkerStage.Joined);
        await(() -> worker.slowestStage().reached(WorkerStage.Joined));
        deadline += workload.timeline().total().toNanos();
        clients().producers().writeBacklog();
        await(clients().producers()::backlogWritten);
        clients().stats().failures().entrySet().stream().findFirst().ifPresent(failure -> {
            throw new WorkerException(
                    Reason.BacklogFailed,
                    "The backlog could not be written. " + failure.getKey() + ": "
                            + failure.getValue().message());
        });
    }

    private Clients clients() {
        return requireNonNull(clients);
    }

    Optional<Disruptor> disruptor() {
        return Optional.ofNullable(disruptor);
    }

    Optional<ClientSettings> settings() {
        return Optional.ofNullable(settings);
    }

    private synchronized Admin admin() {
        if (admin == null) {
            admin = Admin.create(requireNonNull(settings).admin());
        }
        return admin;
    }

    private void await(BooleanSupplier condition) {
        if (!waiter.until(condition, deadline)) {
            throw new WorkerException(
                    Reason.StartTimeout, "The step was not started in time. Check that the operator is running");
        }
    }

    private void checkpoint() {
        if (clients != null) {
            clients.failure().ifPresent(worker.status()::fail);
        }
        if (worker.stopped()) {
            throw new Waiter.StoppedException();
        }
    }

    @Override
    public void close() {
        disruptor().ifPresent(Disruptor::close);
        if (peerClient != null) {
            peerClient.close();
        }
        if (observer != null) {
            observer.close();
        }
        if (clients != null) {
            clients.close();
        }
        if (admin != null) {
            admin.close(Duration.ZERO);
        }
    }
}
