package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.DeliveryTracking;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.worker.connection.ConnectionCheck;
import io.kafkabench.worker.engine.batch.BatchEngine;
import io.kafkabench.worker.engine.client.ClientEngine;
import io.kafkabench.worker.load.Clients;
import io.kafkabench.worker.load.LoadContext;
import io.kafkabench.worker.peers.LagAggregator;
import io.kafkabench.worker.peers.PeerClient;
import io.kafkabench.worker.records.Payloads;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import io.kafkabench.worker.topics.ClusterFacts;
import io.kafkabench.worker.topics.ConsumerGroups;
import io.kafkabench.worker.topics.LogInspector;
import io.kafkabench.worker.topics.Partitions;
import io.kafkabench.worker.topics.ShareGroups;
import io.kafkabench.worker.topics.TopicSetup;
import io.kafkabench.worker.topics.TopicWatch;
import java.io.UncheckedIOException;
import java.net.SocketException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gets one of a step's workloads ready on one worker. {@link StepSetup} takes all workloads through its methods in turn. */
final class WorkloadSetup implements AutoCloseable {
    private static final Duration PEER_CONNECT_TIMEOUT = Duration.ofSeconds(3);

    final Workload workload;
    final @Nullable LagAggregator lag;
    private final WorkerContext worker;
    private final StepPlan step;
    private final WorkloadBarrier barrier;
    private final KafkaAccess kafka;
    private final Waiter waiter;
    private final StepTime time;
    private final RecordSetup records;
    private KafkaAccess source;
    private @Nullable Payloads payloads;
    private @Nullable TopicPreparation preparation;
    private @Nullable TopicLayout sourceLayout;
    private @Nullable LoadContext context;
    private @Nullable Clients clients;
    private @Nullable PeerClient peerClient;

    WorkloadSetup(WorkloadBarrier barrier, StepPlan step, KafkaAccess kafka, Waiter waiter) {
        this.barrier = barrier;
        this.worker = barrier.worker();
        this.workload = barrier.workload();
        this.step = step;
        this.kafka = kafka;
        this.source = kafka;
        this.records = new RecordSetup(worker, workload, kafka.settings());
        this.waiter = waiter;
        this.time = new StepTime(worker.clock());
        this.lag = worker.peerServer() == null
                ? null
                : new LagAggregator(workload, worker.run().workers(), time);
    }

    /** Does everything that can fail before a topic is created. */
    void check() {
        payloads = records.make(waiter);
        source = workload.sourceConnection()
                .map(connection -> KafkaAccess.second(
                        "consumers.source.kafka", kafka.settings(), connection, worker.mounts(), waiter))
                .orElse(kafka);
        if (worker.index() == 0 && !(workload.end() instanceof WindowEnd.Replay)) {
            preparation = new TopicPreparation(barrier, kafka.settings(), kafka::admin, payloads, waiter);
        }
        if (worker.index() == 0 && workload.isPipeline()) {
            sourceLayout = TopicSetup.describeSource(source.admin(), workload, waiter);
        }
    }

    void requireNamesFree() {
        Optional.ofNullable(preparation).ifPresent(TopicPreparation::requireNamesFree);
        records.requireNamesFree();
    }

    /** Only worker 0 may call this, and not for a replay. */
    TopicLayout createTopics() {
        TopicLayout layout = requireNonNull(preparation).create(sourceLayout, records.register(waiter));
        records.checkTopics(layout);
        if (workload.isShare()) {
            new ShareGroups(kafka::admin, workload, new Partitions(layout)).startAt(layout.starts(), waiter);
        }
        return layout;
    }

    void startClients(TopicLayout layout) {
        records.complete(layout);
        TopicLayout read = layout.source();
        context = new LoadContext(
                workload,
                layout,
                new Partitions(layout),
                kafka.settings(),
                time,
                payloads,
                read == null
                        ? null
                        : new LoadContext(workload, read, new Partitions(read), source.settings(), time, null, null));
        clients = new Clients(
                context,
                worker.index(),
                worker.run().workers(),
                DeliveryTracking.sketchWidth(step, workload, worker.run().workers(), layout.partitions()));
        if (step.hasDisruptions()) {
            clients.stats().startDisruptionLog();
        }
        clients.start(
                workload.engine() == EngineKind.Batch ? new BatchEngine() : new ClientEngine(),
                step.consumerDisruptions());
    }

    /** Returns false on worker 0 while a group is rebalancing, which also waits for the consumers of other workers. */
    boolean groupsStable() {
        if (worker.index() != 0 || !workload.hasGroups()) {
            return true;
        }
        return workload.isShare()
                ? shareGroups().assigned(waiter)
                : ConsumerGroups.stable(kafka.admin(), workload, waiter);
    }

    /** {@code writer} is the workload whose records this one reads. */
    void startPeerClient(String address, WorkloadSetup writer) {
        try {
            peerClient = new PeerClient(
                    address,
                    worker.run(),
                    step,
                    workload,
                    worker.index(),
                    worker.clock(),
                    now -> writer == this
                            ? clients().counts(now)
                            : writer.clients()
                                    .counts(now)
                                    .withProcessed(clients().counts(now).processed()));
            clients().producers().limitTo(peerClient::allowance);
        } catch (SocketException | UncheckedIOException e) {
            peerClient = null;
        }
    }

    static long peerDeadline() {
        return Waiter.in(PEER_CONNECT_TIMEOUT);
    }

    void awaitPeer(String address, long deadline) {
        if (peerClient != null) {
            waiter.until(peerClient::clockIsSet, deadline);
        }
        if (peerClient == null || !peerClient.hasResponse()) {
            String blocked = "Worker " + worker.index() + " cannot reach worker 0 on UDP " + address;
            if (workload.producers().backpressure() != null) {
                throw new WorkerException(
                        Reason.WorkerLinkBlocked,
                        blocked + ", which backpressure needs. Allow UDP between the run's pods, or use one worker");
            }
            worker.status()
                    .warn(new Finding(
                            Reason.WorkerLinkBlocked,
                            blocked
                                    + ". End-to-end latency depends on the nodes' wall clocks, and lag is the mean group's, second by second",
                            "Allow UDP between the run's pods"));
        }
    }

    void requireBacklogWritten() {
        clients().stats().failures().entrySet().stream().findFirst().ifPresent(failure -> {
            throw new WorkerException(
                    Reason.BacklogFailed,
                    "The backlog could not be written. " + failure.getKey() + ": "
                            + failure.getValue().message());
        });
    }

    PreparedWorkload ready(ConnectionCheck.Brokers brokers, @Nullable ClusterFacts facts) {
        LoadContext read = context().forConsumers();
        PreparedWorkload ready = new PreparedWorkload(
                worker,
                step,
                context(),
                clients(),
                new LogInspector(
                        kafka::admin, kafka.settings(), workload, context().partitions()),
                new LogInspector(source::admin, read.settings(), workload, read.partitions()),
                workload.isShare() ? shareGroups() : null,
                peerClient,
                lag,
                facts == null
                        ? null
                        : (preparation != null ? preparation.topics() : new TopicSetup(kafka.admin(), workload, waiter))
                                .shape(
                                        brokers,
                                        facts,
                                        Optional.ofNullable(preparation).flatMap(TopicPreparation::placed)),
                new BrokerObserver(
                        preparation == null ? List.of() : preparation.topics().leaders()),
                Stream.concat(
                                Stream.ofNullable(preparation)
                                        .map(own -> new TopicWatch(
                                                kafka::watcher,
                                                context().layout(),
                                                true,
                                                own.topics().placement().replicas(),
                                                own.placed().isPresent())),
                                Stream.ofNullable(sourceLayout)
                                        .map(layout ->
                                                new TopicWatch(source::watcher, layout, false, List.of(), false)))
                        .toList(),
                ZoneTraffic.of(
                        worker.controlClient().control(),
                        worker.index(),
                        brokers.nodes(),
                        context().layout()));
        barrier.advanceTo(WorkerStage.Ready, workload.backlog() == null ? List.of() : ready.ends());
        return ready;
    }

    private ShareGroups shareGroups() {
        return new ShareGroups(kafka::admin, workload, context().partitions());
    }

    private LoadContext context() {
        return requireNonNull(context);
    }

    Clients clients() {
        return requireNonNull(clients);
    }

    Optional<Throwable> failure() {
        return Optional.ofNullable(clients).flatMap(Clients::failure);
    }

    /** Lets the clients start to close, so that those of many workloads do so at the same time. */
    void beginClosing() {
        Optional.ofNullable(peerClient).ifPresent(PeerClient::close);
        Optional.ofNullable(clients).ifPresent(Clients::beginClosing);
    }

    @Override
    public void close() {
        Optional.ofNullable(clients).ifPresent(Clients::close);
        if (source != kafka) {
            source.close();
        }
    }
}
