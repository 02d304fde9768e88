package io.kafkabench.worker.wire;

import java.util.Map;
import org.apache.kafka.clients.ApiVersions;
import org.apache.kafka.clients.BootstrapConfiguration;
import org.apache.kafka.clients.ClientUtils;
import org.apache.kafka.clients.ManualMetadataUpdater;
import org.apache.kafka.clients.MetadataRecoveryStrategy;
import org.apache.kafka.clients.NetworkClient;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.network.Selector;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.LogContext;

/** The Kafka client's own network layer, with its TLS, SASL and version negotiation. These classes are not public API, so only this package names them. */
final class Network implements AutoCloseable {
    private final Metrics metrics = new Metrics();
    private final NetworkClient client;

    Network(AbstractConfig config, int maxInFlight, int maxResponseBytes) {
        LogContext log = new LogContext();
        Selector selector = new Selector(
                maxResponseBytes,
                config.getLong("connections.max.idle.ms"),
                metrics,
                Time.SYSTEM,
                "wire",
                Map.of(),
                false,
                ClientUtils.createChannelBuilder(config, Time.SYSTEM, log),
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
                config.getInt("request.timeout.ms"),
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

    NetworkClient client() {
        return client;
    }

    @Override
    public void close() {
        client.close();
        metrics.close();
    }
}
