package io.kafkabench.worker.sockets;

import static java.util.Objects.requireNonNull;

import io.kafkabench.protocol.plan.ConnectionPlan;
import io.kafkabench.protocol.plan.StepPlan;
import io.kafkabench.worker.connection.ConnectionLimits;
import io.kafkabench.worker.runtime.StepTime;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.ClientUtils;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.network.ChannelState;
import org.apache.kafka.common.network.KafkaChannel;
import org.apache.kafka.common.network.NetworkSend;
import org.apache.kafka.common.network.Selectable;
import org.apache.kafka.common.network.Selector;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.requests.ApiVersionsRequest;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.LogContext;

/** Holds and makes some of a worker's connections on one thread, with Kafka's own TLS and SASL. A connection is complete when a broker has answered its ApiVersions request. */
final class ConnectionLane {
    /** Held connections are opened a few at a time, so that they never overflow a broker's listen queue. */
    private static final int MAX_OPENING = 8;

    /** Brokers close a connection that has been idle for ten minutes, and some load balancers after one. */
    private static final long KEEP_ALIVE_NANOS = Duration.ofSeconds(30).toNanos();

    private static final long TIMEOUT_NANOS = ConnectionPlan.TIMEOUT.toNanos();
    private static final int POLL_MS = 20;

    final CompletableFuture<ConnectionCounts> result = new CompletableFuture<>();
    volatile boolean opened;
    volatile boolean stop;

    private final ConnectionCounts counts = new ConnectionCounts();
    private final Metrics metrics = new Metrics();
    private final Selector selector;
    private final ConnectionPlan plan;
    private final ConnectionLoad.Share share;
    private final int workers;
    private final List<Node> brokers;
    private final StepTime time;
    private final String clientId;
    private final long window;
    private final long warmup;
    private final long keepAliveNanos;
    private final Map<String, Attempt> pending = new LinkedHashMap<>();
    private final Set<String> notAsked = new HashSet<>();

    /** Holds when each open connection last sent a request, with the longest idle one first. */
    private final Map<String, Long> held = new LinkedHashMap<>();

    /** After one timeout a broker gets no more connections to hold, since each would wait as long. */
    private final Set<Node> silent = new HashSet<>();

    private long heldTurn;
    private long newTurn;

    /** Its times are readings of {@link System#nanoTime}. It is {@code counted} unless it was due in the warm-up. */
    private record Attempt(Node broker, long due, long began, boolean hold, boolean counted) {}

    ConnectionLane(
            StepPlan step,
            ConnectionLoad.Share share,
            int workers,
            AbstractConfig config,
            List<Node> brokers,
            StepTime time) {
        LogContext log = new LogContext();
        this.plan = step.connections();
        this.share = share;
        this.workers = workers;
        this.time = time;
        this.brokers =
                brokers.stream().sorted(Comparator.comparingInt(Node::id)).toList();
        this.clientId = config.getString("client.id");
        this.window = step.timeline().window().toNanos();
        this.warmup = step.timeline().warmup().toNanos();
        this.keepAliveNanos = Math.min(
                KEEP_ALIVE_NANOS,
                config.getLong("connections.max.idle.ms") > 0
                        ? Duration.ofMillis(config.getLong("connections.max.idle.ms"))
                                        .toNanos()
                                / 2
                        : Long.MAX_VALUE);
        this.selector = new Selector(
                1 << 20,
                Selector.NO_IDLE_TIMEOUT_MS,
                metrics,
                Time.SYSTEM,
                "connections",
                Map.of(),
                false,
                ClientUtils.createChannelBuilder(config, Time.SYSTEM, log),
                log);
    }

    void run() {
        try (metrics;
                selector) {
            while (!stop && time.now() < 0) {
                poll();
            }
            double idle = idleNanos();
            while (!stop && time.now() < window) {
                poll();
            }
            counts.busyShare = 1 - (idleNanos() - idle) / Math.max(1, time.now());
            counts.open = held.size();
            held.keySet().forEach(selector::close);
            held.clear();
            while (!stop && (!pending.isEmpty() || nextDue() < window)) {
                poll();
            }
            result.complete(counts);
        } catch (IOException | RuntimeException e) {
            result.completeExceptionally(e);
        }
    }

    private double idleNanos() {
        return ((Number) metrics.metric(metrics.metricName("io-wait-time-ns-total", "connections-metrics"))
                        .metricValue())
                .doubleValue();
    }

    private long nextDue() {
        return plan.perSecond() == 0 ? window : (long) (share.connection(newTurn) * 1e9 / plan.perSecond()) - warmup;
    }

    private void poll() throws IOException {
        while (share.connection(heldTurn) < plan.open() && pending.size() < MAX_OPENING) {
            connect(share.connection(heldTurn++), System.nanoTime(), true, true);
        }
        opened |= share.connection(heldTurn) >= plan.open() && pending.isEmpty();
        for (long due = nextDue(); due < window && due <= time.now(); due = nextDue()) {
            counts.dueInWindow += due >= 0 ? 1 : 0;
            connect(share.connection(newTurn++), System.nanoTime() - (time.now() - due), false, due >= 0);
        }
        keepAlive();
        // The selector waits in whole milliseconds, and not at all for 0.
        selector.poll(
                nextDue() >= window ? POLL_MS : Math.max(1, Math.min(POLL_MS, (nextDue() - time.now()) / 1_000_000)));
        selector.completedReceives().forEach(receive -> answered(receive.source()));
        selector.disconnected().forEach(this::closed);
        notAsked.removeIf(this::askIfReady);
        expire();
    }

    /** A connection's number chooses its broker, so that each worker takes the brokers in turn, and starts at another one. */
    private void connect(long number, long due, boolean hold, boolean counted) {
        String id = (hold ? "held-" : "new-") + number;
        Attempt attempt = new Attempt(
                brokers.get((int) ((number / workers + number % workers) % brokers.size())),
                due,
                System.nanoTime(),
                hold,
                counted);
        try {
            if (hold && silent.contains(attempt.broker)) {
                fail(attempt, ConnectionCounts.Failure.NotAccepted);
                return;
            }
            // SASL looks up an address's name and keeps it, which TLS would then expect in the certificate. So none is
            // used twice.
            selector.connect(
                    id,
                    new InetSocketAddress(attempt.broker.host(), attempt.broker.port()),
                    Selectable.USE_DEFAULT_BUFFER_SIZE,
                    Selectable.USE_DEFAULT_BUFFER_SIZE);
            pending.put(id, attempt);
            notAsked.add(id);
        } catch (IOException e) {
            fail(
                    attempt,
                    e instanceof BindException || ConnectionLimits.openFiles().isPresent()
                            ? ConnectionCounts.Failure.NoPortOrFile
                            : ConnectionCounts.Failure.Refused);
        }
    }

    private boolean askIfReady(String id) {
        KafkaChannel channel = selector.channel(id);
        if (channel == null || !channel.isConnected() || !channel.ready() || channel.hasSend()) {
            return channel == null;
        }
        selector.send(new NetworkSend(
                id,
                new ApiVersionsRequest.Builder()
                        .build((short) 0)
                        .toSend(new RequestHeader(ApiKeys.API_VERSIONS, (short) 0, clientId, 0))));
        return true;
    }

    private void answered(String id) {
        Attempt attempt = pending.remove(id);
        if (attempt == null) {
            return;
        }
        // Held connections are opened as fast as this thread can, so their time would be its own.
        if (attempt.counted && !attempt.hold) {
            counts.latency.recordValue((System.nanoTime() - attempt.due) / 1000);
        }
        if (attempt.hold) {
            held.put(id, System.nanoTime());
        } else {
            counts.answeredInWindow += time.now() >= 0 && time.now() <= window ? 1 : 0;
            selector.close(id);
        }
    }

    private void closed(String id, ChannelState state) {
        Attempt attempt = pending.remove(id);
        if (attempt != null) {
            fail(
                    attempt,
                    switch (state.state()) {
                        case AUTHENTICATION_FAILED -> ConnectionCounts.Failure.LoginRefused;
                        case NOT_CONNECTED -> ConnectionCounts.Failure.Refused;
                        default -> ConnectionCounts.Failure.Closed;
                    });
        } else if (held.remove(id) != null) {
            counts.fail(ConnectionCounts.Failure.Dropped);
        }
    }

    private void keepAlive() {
        long now = System.nanoTime();
        for (String id : held.entrySet().stream()
                .takeWhile(each -> now - each.getValue() >= keepAliveNanos)
                .map(Map.Entry::getKey)
                .toList()) {
            held.remove(id);
            held.put(id, now);
            notAsked.add(id);
        }
    }

    private void expire() {
        long now = System.nanoTime();
        for (String id : pending.entrySet().stream()
                .takeWhile(each -> now - each.getValue().began >= TIMEOUT_NANOS)
                .map(Map.Entry::getKey)
                .toList()) {
            Attempt attempt = requireNonNull(pending.remove(id));
            selector.close(id);
            silent.add(attempt.broker);
            fail(attempt, attempt.hold ? ConnectionCounts.Failure.NotAccepted : ConnectionCounts.Failure.Unanswered);
        }
    }

    private void fail(Attempt attempt, ConnectionCounts.Failure why) {
        if (attempt.counted) {
            counts.fail(why);
        }
    }
}
