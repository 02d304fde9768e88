package io.kafkabench.worker.engine.batch;

import io.kafkabench.worker.load.ClientGauges;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.kafka.clients.ApiVersions;
import org.apache.kafka.clients.BootstrapConfiguration;
import org.apache.kafka.clients.ClientResponse;
import org.apache.kafka.clients.ClientUtils;
import org.apache.kafka.clients.ManualMetadataUpdater;
import org.apache.kafka.clients.MetadataRecoveryStrategy;
import org.apache.kafka.clients.NetworkClient;
import org.apache.kafka.clients.NetworkClientUtils;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.network.NetworkReceive;
import org.apache.kafka.common.network.Selector;
import org.apache.kafka.common.requests.AbstractRequest;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.LogContext;
import org.jspecify.annotations.Nullable;

/**
 * Wraps the Kafka client's network layer, which handles TLS, SASL, version negotiation and throttling. Its classes are
 * not public API, so only this package uses them. Only {@link #gauges} and {@link #resetThrottleTime} are thread-safe.
 */
public final class BrokerConnections implements AutoCloseable {

    private final Metrics metrics = new Metrics();
    private final ReceiveBuffers buffers = new ReceiveBuffers();
    private final Selector selector;
    private final NetworkClient client;
    private final int requestTimeoutMs;
    private final AtomicInteger throttleMs = new AtomicInteger();

    public BrokerConnections(AbstractConfig config, int maxInFlight, int maxResponseBytes) {
        LogContext log = new LogContext();
        requestTimeoutMs = config.getInt("request.timeout.ms");
        selector = new Selector(
                maxResponseBytes,
                config.getLong("connections.max.idle.ms"),
                metrics,
                Time.SYSTEM,
                "wire",
                Map.of(),
                true,
                false,
                ClientUtils.createChannelBuilder(config, Time.SYSTEM, log),
                buffers,
                log);
        client = new NetworkClient(
                selector,
                new ManualMetadataUpdater(),
                config.getString("client.id"),
                maxInFlight,
                config.getLong("reconnect.backoff.ms"),
                config.getLong("reconnect.backoff.max.ms"),
                config.getInt("send.buffer.bytes"),
                config.getInt("receive.buffer.bytes"),
                requestTimeoutMs,
                config.getLong("socket.connection.setup.timeout.ms"),
                config.getLong("socket.connection.setup.timeout.max.ms"),
                Time.SYSTEM,
                true,
                new ApiVersions(),
                log,
                MetadataRecoveryStrategy.NONE,
                BootstrapConfiguration.DISABLED,
                false);
    }

    public static long millis() {
        return Time.SYSTEM.milliseconds();
    }

    public NetworkClient client() {
        return client;
    }

    /** Returns true if the node can take a request now, and connects if needed. Throws if authentication failed. */
    public boolean ready(Node node) {
        NetworkClientUtils.maybeThrowAuthFailure(client, node);
        return client.ready(node, millis());
    }

    public void send(
            Node node, AbstractRequest.Builder<?> request, boolean expectResponse, Consumer<ClientResponse> callback) {
        client.send(
                client.newClientRequest(
                        node.idString(), request, millis(), expectResponse, requestTimeoutMs, callback::accept),
                millis());
    }

    /**
     * Does the pending I/O, and runs the callback of each response. A response's bytes are valid until the next call.
     * The client swallows exceptions from callbacks, so a callback should only record what happened.
     */
    public void poll(long timeoutMs) {
        for (NetworkReceive done : selector.completedReceives()) {
            buffers.release(done.payload());
        }
        for (ClientResponse response : client.poll(timeoutMs, millis())) {
            if (response.versionMismatch() != null) {
                throw response.versionMismatch();
            }
            int throttled = response.hasResponse() ? response.responseBody().throttleTimeMs() : 0;
            if (throttled > 0) {
                throttleMs.accumulateAndGet(throttled, Math::max);
            }
        }
    }

    public void resetThrottleTime() {
        throttleMs.set(0);
    }

    /** {@code totals} are empty for a consumer. */
    public ClientGauges gauges(long bufferWaitNanos, @Nullable Double compressionRatio, Map<String, Double> totals) {
        var sent = metrics.metric(metrics.metricName("outgoing-byte-total", "wire-metrics"));
        return new ClientGauges(
                sent == null ? 0 : ((Number) sent.metricValue()).longValue(),
                bufferWaitNanos,
                throttleMs.get(),
                compressionRatio,
                totals,
                ClientGauges.bytesByBroker(metrics.metrics(), !totals.isEmpty()));
    }

    @Override
    public void close() {
        client.close();
        metrics.close();
    }
}
