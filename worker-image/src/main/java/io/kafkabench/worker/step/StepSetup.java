package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.spec.MonitoringSpec;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.Reason;
import io.kafkabench.protocol.plan.Finding;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.protocol.plan.WindowEnd;
import io.kafkabench.protocol.plan.Workload;
import io.kafkabench.protocol.report.Control;
import io.kafkabench.protocol.report.StepLayout;
import io.kafkabench.protocol.report.TopicLayout;
import io.kafkabench.protocol.report.WorkerStage;
import io.kafkabench.worker.brokers.BrokerMonitor;
import io.kafkabench.worker.connection.ClientSettings;
import io.kafkabench.worker.connection.ConnectionCheck;
import io.kafkabench.worker.connection.ConnectionLimits;
import io.kafkabench.worker.runtime.StepTime;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import io.kafkabench.worker.sockets.ConnectionLoad;
import io.kafkabench.worker.stats.Rehearsal;
import io.kafkabench.worker.topics.ClusterFacts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.common.Node;
import org.jspecify.annotations.Nullable;

/** Gets one worker ready for a step: connects, sets up topics and clients, syncs the clock, and writes the backlog. */
final class StepSetup implements AutoCloseable {
    /** The driver enforces the start timeout. This much later, a worker assumes that the driver is gone. */
    private static final Duration NO_DRIVER_TIMEOUT = Duration.ofMinutes(2);

    private static final Duration SLOW_JOIN_TIME = Duration.ofSeconds(10);

    /** A worker that starts a step by itself leaves this much time to start its threads, and a tenth more for each workload. */
    private static final Duration OWN_LEAD = Duration.ofMillis(150);

    private final WorkerContext worker;
    private final StepPlan step;
    private final StepTime time;
    private final List<WorkloadSetup> workloads = new ArrayList<>();
    private final Waiter waiter = new Waiter(this::checkpoint);
    private long deadline;
    private @Nullable KafkaAccess kafka;
    private @Nullable BrokerMonitor monitor;
    private @Nullable Disruptor disruptor;
    private @Nullable ConnectionLoad connections;

    StepSetup(WorkerContext worker, StepPlan step) {
        this.step = step;
        this.worker = worker;
        this.time = new StepTime(worker.clock());
        this.deadline = Waiter.in(worker.run().startTimeout().plus(NO_DRIVER_TIMEOUT));
    }

    /** Returns once the start has been signalled. Throws if the worker is stopped or cannot get ready. */
    PreparedStep run() {
        if (step.index() == 0 && !step.timeline().warmup().isZero()) {
            Threads.start("rehearsal", () -> Rehearsal.run(step.workloads().get(0)));
        }
        ConnectionCheck.Brokers brokers = connect();
        step.workloads()
                .forEach(each -> workloads.add(
                        new WorkloadSetup(new WorkloadBarrier(worker, each), step, requireNonNull(kafka), waiter)));
        worker.samples()
                .keySet()
                .retainAll(step.workloads().stream().map(Workload::records).toList());
        forEach(WorkloadSetup::check);
        if (worker.index() == 0) {
            try {
                createTopics();
            } catch (WorkerException e) {
                throw e.notice().is(Reason.TopicCreationRefused) && aLowerValuePassed() ? failsOnlyTheStep(e) : e;
            }
        }
        await(() -> worker.signals().layout() != null);
        StepLayout layout = requireNonNull(worker.signals().layout());
        forEach(each -> each.startClients(layout.of(each.workload)));
        join(brokers.nodes());
        forEach(each -> each.startPeerClient(
                layout.peerAddress(), workloads.get(step.writerOf(each.workload).index())));
        long peerDeadline = WorkloadSetup.peerDeadline();
        forEach(each -> each.awaitPeer(layout.peerAddress(), peerDeadline));
        if (step.hasBacklog()) {
            fill();
        }
        ClusterFacts facts =
                worker.index() == 0 ? ClusterFacts.read(requireNonNull(kafka).admin(), brokers.nodes(), waiter) : null;
        if (step.connections().hasAny()) {
            openConnections(brokers.nodes());
        }
        List<PreparedWorkload> ready =
                workloads.stream().map(each -> each.ready(brokers, facts)).toList();
        if (worker.signals().workerStarts()) {
            worker.status()
                    .setStart(worker.clock()
                            .instant()
                            .plus(OWN_LEAD)
                            .plus(OWN_LEAD.dividedBy(10).multipliedBy(ready.size())));
        }
        await(() -> worker.signals().start() != null);
        return new PreparedStep(
                worker,
                step,
                time,
                ready,
                brokers.nodes(),
                monitor,
                disruptor,
                Optional.ofNullable(connections),
                () -> facts == null
                        ? Optional.empty()
                        : facts.change(requireNonNull(kafka).admin(), brokers.nodes()));
    }

    private boolean aLowerValuePassed() {
        Control control = worker.controlClient().control();
        return control.trial().value() != null
                && control.finished().stream()
                        .anyMatch(each ->
                                each.trial().candidate() == control.trial().candidate()
                                        && each.phase() == Phase.Passed);
    }

    private RuntimeException failsOnlyTheStep(WorkerException refusal) {
        worker.status()
                .warn(new Finding(
                        Reason.TopicCreationRefused,
                        refusal.notice().message().replaceFirst("\\.+ Change spec.topic.*", "")));
        return new Waiter.StoppedException();
    }

    /** They may use up a broker's limit, so the clients of all workers connect first. */
    private void openConnections(List<Node> brokers) {
        ConnectionLimits.requireFiles(
                step.connections().mostPerWorker(worker.run().workers()));
        worker.status().advanceTo(WorkerStage.Joined);
        await(() -> worker.slowestStage().reached(WorkerStage.Joined));
        connections = new ConnectionLoad(
                step,
                new ConnectionLoad.Share(worker.index(), worker.run().workers()),
                requireNonNull(kafka).settings().admin(),
                brokers,
                time);
        await(connections::opened);
    }

    private ConnectionCheck.Brokers connect() {
        ClusterChecks clusters = new ClusterChecks(worker, waiter);
        if (worker.index() == 0 && step.index() == 0 && worker.run().targets().size() > 1) {
            clusters.reachAll(this::zone);
        }
        ClientSettings settings = new ClientSettings(worker.target().connection(), worker.mounts(), this::zone);
        kafka = new KafkaAccess(settings);
        boolean unsettled = worker.controlClient().control().afterChange()
                && worker.target().brokerPods() != null
                && worker.settled().add(worker.target());
        deadline += unsettled ? worker.target().settleTimeout().toNanos() : 0;
        if (worker.index() != 0) {
            return kafka.check(waiter);
        }
        // The operator does not use Kafka's classes, so the first step validates the settings of all steps here.
        if (step.index() == 0) {
            settings.validate(worker.run().clientConfigs());
        }
        step.workloads().forEach(settings.effective()::producer);
        if (!step.disruptions().isEmpty()) {
            disruptor = new Disruptor(worker, step, settings, time);
            disruptor.reserve(this::await);
        }
        if (unsettled) {
            clusters.awaitReplicas(kafka);
        }
        ConnectionCheck.Brokers brokers = kafka.check(waiter);
        if (worker.target().brokerPods() != null) {
            clusters.warnIfDegraded(kafka);
        }
        if (worker.run().targets().size() == 1) {
            worker.status().setClusterIds(List.of(requireNonNullElse(brokers.clusterId(), "")));
        }
        disruptor().ifPresent(Disruptor::prepare);
        MonitoringSpec monitoring = worker.target().monitoring();
        monitor = monitoring == null
                ? null
                : new BrokerMonitor(
                        monitoring,
                        brokers.nodes(),
                        worker.mounts(),
                        time,
                        step.timeline().window().toNanos());
        return brokers;
    }

    private void createTopics() {
        requireNonNull(worker.peerServer())
                .setStep(
                        step.index(),
                        workloads.stream().map(each -> requireNonNull(each.lag)).toList());
        await(() -> worker.signals().mayCreateTopics());
        forEach(WorkloadSetup::requireNamesFree);
        worker.status().setOwned(step.objectsToDelete());
        Map<Integer, TopicLayout> layouts = new HashMap<>();
        forEach(each -> {
            if (!(each.workload.end() instanceof WindowEnd.Replay)) {
                layouts.put(each.workload.index(), each.createTopics());
            }
        });
        worker.status()
                .setLayout(new StepLayout(
                        requireNonNull(worker.peerServer()).address(),
                        step.workloads().stream()
                                .map(each -> layouts.containsKey(each.index())
                                        ? layouts.get(each.index())
                                        : requireNonNull(layouts.get(
                                                        step.writerOf(each).index()))
                                                .withoutSource())
                                .toList()));
    }

    /** Names the workload in a fault. */
    private void forEach(Consumer<WorkloadSetup> action) {
        for (WorkloadSetup each : workloads) {
            try {
                action.accept(each);
            } catch (WorkerException e) {
                throw new WorkerException(Reason.valueOf(e.notice().reason()), each.workload.about(e.getMessage()));
            }
        }
    }

    /** The driver passes the zones on once every worker has started. */
    private String zone() {
        if (worker.controlClient().control().zones().isEmpty()) {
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

    private void join(List<Node> brokers) {
        long slow = Waiter.in(SLOW_JOIN_TIME);
        AtomicLong nextProbe = new AtomicLong(slow);
        await(() -> {
            if (System.nanoTime() - nextProbe.get() > 0) {
                ConnectionLimits.openFiles()
                        .or(() -> ConnectionLimits.closedByBroker(brokers))
                        .ifPresent(worker.status()::fail);
                nextProbe.set(Waiter.in(SLOW_JOIN_TIME));
            }
            List<String> missing = workloads.stream()
                    .flatMap(each -> each.clients().consumers().groupsNotJoined().stream())
                    .toList();
            if (!missing.isEmpty() && System.nanoTime() - slow > 0) {
                worker.status()
                        .setBlocker(
                                Notice.of(
                                        Reason.ConsumersNotJoined,
                                        "Consumers have not managed to join group " + missing.get(0)
                                                + ". Check that the group coordinator is up, and that the cluster has as many brokers as offsets.topic.replication.factor"));
            }
            return missing.isEmpty()
                    && workloads.stream()
                            .allMatch(each -> each.clients().producers().connected());
        });
        forEach(each ->
                await(() -> each.groupsStable() || waiter.until(() -> false, Waiter.in(Duration.ofMillis(25)))));
    }

    private void fill() {
        worker.status().advanceTo(WorkerStage.Joined);
        await(() -> worker.slowestStage().reached(WorkerStage.Joined));
        deadline += step.timeline().total().toNanos();
        List<WorkloadSetup> filling = workloads.stream()
                .filter(each -> each.workload.backlog() != null)
                .toList();
        filling.forEach(each -> each.clients().producers().writeBacklog());
        await(() -> filling.stream().allMatch(each -> each.clients().producers().backlogWritten()));
        forEach(WorkloadSetup::requireBacklogWritten);
    }

    Optional<Disruptor> disruptor() {
        return Optional.ofNullable(disruptor);
    }

    Optional<ClientSettings> settings() {
        return Optional.ofNullable(kafka).map(KafkaAccess::settings);
    }

    private void await(BooleanSupplier condition) {
        if (!waiter.until(condition, deadline)) {
            throw new WorkerException(
                    Reason.StartTimeout, "The step was not started in time. Check that the operator is running");
        }
    }

    private void checkpoint() {
        workloads.forEach(each -> each.failure().ifPresent(worker.status()::fail));
        if (worker.stopped()
                || (worker.signals().abortStep() && worker.signals().start() == null)) {
            throw new Waiter.StoppedException();
        }
    }

    @Override
    public void close() {
        disruptor().ifPresent(Disruptor::close);
        Optional.ofNullable(monitor).ifPresent(BrokerMonitor::close);
        Optional.ofNullable(connections).ifPresent(ConnectionLoad::close);
        workloads.forEach(WorkloadSetup::beginClosing);
        workloads.forEach(WorkloadSetup::close);
        Optional.ofNullable(kafka).ifPresent(KafkaAccess::close);
    }
}
