package io.kafkabench.worker.step;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.exchange.Environment;
import io.kafkabench.api.exchange.Layout;
import io.kafkabench.api.exchange.WorkerStage;
import io.kafkabench.api.plan.StepPlan;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.core.plan.Campaign;
import io.kafkabench.core.plan.ClientConfig;
import io.kafkabench.core.plan.Footprint;
import io.kafkabench.core.plan.ProducerLimits;
import io.kafkabench.worker.FaultException;
import io.kafkabench.worker.Waiter;
import io.kafkabench.worker.client.ClientEngine;
import io.kafkabench.worker.clock.StepTime;
import io.kafkabench.worker.connect.ClientSettings;
import io.kafkabench.worker.connect.Reachability;
import io.kafkabench.worker.engine.Clients;
import io.kafkabench.worker.engine.StepContext;
import io.kafkabench.worker.link.FleetLag;
import io.kafkabench.worker.link.Hub;
import io.kafkabench.worker.link.Link;
import io.kafkabench.worker.payload.Payloads;
import io.kafkabench.worker.payload.Routing;
import io.kafkabench.worker.topics.LogInspector;
import io.kafkabench.worker.topics.Partitions;
import io.kafkabench.worker.topics.TopicSetup;
import io.kafkabench.worker.wire.BatchEngine;
import io.kafkabench.worker.wire.Handshake;
import java.io.UncheckedIOException;
import java.net.SocketException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/** A step up to the moment when this worker is ready: connection, topics, clients, clock and backlog. */
final class Preparation implements AutoCloseable {
    /** The driver enforces the start timeout. This much later, a worker takes it that there is no driver. */
    private static final Duration NO_DRIVER = Duration.ofMinutes(2);

    private static final Duration JOIN_IS_SLOW = Duration.ofSeconds(10);
    private static final Duration LINK_PATIENCE = Duration.ofSeconds(3);

    private final Crew crew;
    private final StepPlan plan;
    private final StepTime time;
    private final @Nullable FleetLag lag;

    private final Waiter waiter = new Waiter(this::checkpoint);
    private long deadline;
    private @Nullable ClientSettings settings;
    private @Nullable Admin admin;
    private @Nullable Clients clients;
    private @Nullable Link link;
    private Environment.@Nullable ClusterShape shape;

    Preparation(Crew crew, StepPlan plan) {
        this.crew = crew;
        this.plan = plan;
        this.time = new StepTime(crew.clock());
        this.lag = crew.hub() == null ? null : new FleetLag(plan, crew.run().workers(), time);
        this.deadline = Waiter.in(crew.run().startTimeout().plus(NO_DRIVER));
    }

    /** Returns once the start has been signalled. Throws if the worker is stopped or cannot get ready. */
    ReadyStep run() {
        settings = new ClientSettings(crew.run().connection(), crew.mounts());
        if (crew.index() == 0) {
            checkSettings(settings);
        }
        Handshake.Brokers brokers = new Reachability(settings).check(waiter);
        Payloads payloads =
                plan.producers().on(crew.index(), crew.run().workers()).isEmpty()
                        ? null
                        : Payloads.of(
                                plan.records(),
                                plan.backlog() != null && plan.producesInWindow()
                                        ? Double.POSITIVE_INFINITY
                                        : new Footprint(plan, 1).records(),
                                crew.mounts());
        TopicSetup topics = crew.index() == 0 ? makeTopics(brokers, payloads) : null;
        await(() -> crew.signals().layout() != null);
        Layout layout = requireNonNull(crew.signals().layout());
        Partitions partitions = new Partitions(layout);
        double[] zipf = Routing.zipfTable(plan.records());
        StepContext context = new StepContext(
                plan,
                layout,
                partitions,
                settings,
                time,
                payloads,
                producer -> new Routing(
                        plan.records(),
                        partitions,
                        zipf,
                        producer,
                        plan.producers().count()));
        clients = new Clients(context, crew.index(), crew.run().workers());
        clients.start(
                plan.engine() == EngineKind.Batch ? new BatchEngine() : new ClientEngine(),
                crew.index(),
                crew.run().workers());
        join(topics);
        connectLink(layout);
        if (plan.backlog() != null) {
            fill();
        }
        ReadyStep ready = new ReadyStep(
                crew, context, clients(), new LogInspector(this::admin, settings, plan, partitions), link, lag, shape);
        crew.standing().reach(WorkerStage.Ready, plan.backlog() == null ? List.of() : ready.ends());
        await(() -> crew.signals().start() != null);
        return ready;
    }

    /** The operator may not build a Kafka config, so it is here that every combination's settings are tried before the first step. */
    private void checkSettings(ClientSettings all) {
        crew.standing().warn(all.warnings(plan));
        Campaign campaign =
                new Campaign(crew.uplink().control().spec(), crew.run().runId());
        for (int combination = 0; plan.index() == 0 && combination < campaign.combinations(); combination++) {
            StepPlan other = campaign.step(0, combination, null).plan();
            all.producerRecord(other);
            all.consumerRecord(other, other.records().size());
        }
    }

    private TopicSetup makeTopics(Handshake.Brokers brokers, @Nullable Payloads payloads) {
        ClientSettings all = requireNonNull(settings);
        ClientConfig producer = ClientConfig.effective(all.producerRecord(plan));
        ProducerLimits limits = new ProducerLimits(plan, producer, payloads == null ? 0 : payloads.largest());
        limits.refusedByProducer().ifPresent(problem -> {
            throw new FaultException(Reason.InvalidSpec, problem.toString());
        });
        TopicSetup topics = new TopicSetup(admin(), plan, waiter);
        await(() -> crew.signals().open());
        topics.requireNamesFree();
        crew.standing().hold(plan.disposable());
        topics.create(throttled -> {
            crew.standing().blockedBy(throttled);
            crew.standing().warn(List.of(throttled));
        });
        Hub hub = requireNonNull(crew.hub());
        hub.follow(plan.index(), requireNonNull(lag));
        List<Layout.Topic> described = topics.describe();
        Layout layout = new Layout(
                hub.address(), described, plan.readOnly() ? null : producer.acks(), largestRecord(described, payloads));
        described.stream()
                .filter(topic -> !plan.readOnly())
                .flatMap(topic ->
                        limits
                                .refusedByTopic("topic " + topic.name(), topic.compacted(), topic.maxMessageBytes())
                                .stream())
                .findFirst()
                .ifPresent(problem -> {
                    throw new FaultException(Reason.TopicUnsuitable, problem.toString());
                });
        crew.standing().warn(limits.bufferTooSmall(layout.partitions()).stream().toList());
        new Footprint(plan, crew.run().workers()).tooLarge(layout.partitions()).ifPresent(why -> {
            throw new FaultException(Reason.InvalidSpec, "spec.topic.existing: " + why);
        });

        if (plan.consumers().groups() > 0 && plan.consumers().perGroup() > layout.partitions()) {
            crew.standing()
                    .warn(
                            List.of(
                                    Notice.of(
                                            Reason.IdleConsumers,
                                            "Each group has " + plan.consumers().perGroup() + " consumers for "
                                                    + layout.partitions()
                                                    + " partitions, so some read nothing. Lower consumers.perGroup, or raise topic.partitions")));
        }
        shape = topics.shape(brokers);
        crew.standing().offer(layout);
        return topics;
    }

    /** KafkaConsumer decompresses a whole poll at once, so its default size depends on that of the records. */
    private @Nullable Integer largestRecord(List<Layout.Topic> topics, @Nullable Payloads payloads) {
        if (payloads != null) {
            return payloads.largest();
        }
        Partitions partitions = new Partitions(new Layout(null, topics, null, null));
        return plan.hasGroups()
                ? new LogInspector(this::admin, requireNonNull(settings), plan, partitions).largestOfFirstRecords()
                : null;
    }

    private void join(@Nullable TopicSetup topics) {
        long slow = Waiter.in(JOIN_IS_SLOW);
        await(() -> {
            List<String> missing = clients().groupsNotJoined();
            if (!missing.isEmpty() && System.nanoTime() - slow > 0) {
                crew.standing()
                        .blockedBy(
                                Notice.of(
                                        Reason.ConsumersNotJoined,
                                        "Consumers have not managed to join group " + missing.get(0)
                                                + ". Check that the group coordinator is up, and that the cluster has as many brokers as offsets.topic.replication.factor"));
            }
            return missing.isEmpty() && clients().producersConnected();
        });
        if (topics != null && plan.hasGroups()) {
            await(() -> topics.groupsSettled() || waiter.until(() -> false, Waiter.in(Duration.ofMillis(100))));
        }
    }

    private void connectLink(Layout layout) {
        try {
            link = new Link(
                    requireNonNull(layout.linkAddress()),
                    crew.run(),
                    plan.index(),
                    crew.index(),
                    crew.clock(),
                    clients()::counts);
            clients().takeCreditFrom(link::allowance);
            waiter.until(link::clockIsSet, Waiter.in(LINK_PATIENCE));
        } catch (SocketException | UncheckedIOException e) {
            link = null;
        }
        if (link == null || !link.answered()) {
            String blocked = "Worker " + crew.index() + " cannot reach worker 0 on UDP " + layout.linkAddress();
            if (plan.producers().backpressure() != null) {
                throw new FaultException(
                        Reason.WorkerLinkBlocked,
                        blocked + ", which backpressure needs. Allow UDP between the run's pods, or use one worker");
            }
            crew.standing()
                    .warn(
                            List.of(
                                    Notice.of(
                                            Reason.WorkerLinkBlocked,
                                            blocked
                                                    + ". End-to-end latency rests on the nodes' wall clocks, and lag is the mean group's, second by second. Allow UDP between the run's pods")));
        }
    }

    private void fill() {
        crew.standing().reach(WorkerStage.Joined);
        await(() -> crew.fleet().reached(WorkerStage.Joined));
        deadline += plan.timeline().total().toNanos();
        clients().fill();
        await(clients()::filled);
        clients().tallies().failures().entrySet().stream().findFirst().ifPresent(failure -> {
            throw new FaultException(
                    Reason.BacklogFailed,
                    "The backlog could not be written. " + failure.getKey() + ": "
                            + failure.getValue().message());
        });
    }

    private Clients clients() {
        return requireNonNull(clients);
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
            throw new FaultException(
                    Reason.StartTimeout, "No start was signalled in time. Check that the operator is running");
        }
    }

    private void checkpoint() {
        if (clients != null) {
            clients.failure().ifPresent(crew.standing()::fail);
        }
        if (crew.stopped()) {
            throw new Waiter.StoppedException();
        }
    }

    @Override
    public void close() {
        if (link != null) {
            link.close();
        }
        if (clients != null) {
            clients.close();
        }
        if (admin != null) {
            admin.close(Duration.ZERO);
        }
    }
}
