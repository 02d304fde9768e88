package io.kafkabench.worker.engine.batch;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.ClientRequest;
import org.apache.kafka.clients.NetworkClient;
import org.apache.kafka.clients.NetworkClientUtils;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.requests.MetadataRequest;
import org.apache.kafka.common.requests.MetadataResponse;
import org.apache.kafka.common.utils.Time;

/** Requests the broker list from one given server. No public client can, because each picks its own broker. */
public final class MetadataProbe {
    private static final int MAX_RESPONSE_BYTES = 4 << 20;

    private MetadataProbe() {}

    /** Returns an empty list if the connection fails or times out. Throws {@code AuthenticationException}. */
    public static List<Node> advertisedBrokers(AbstractConfig config, Node server, Duration timeout) {
        try (BrokerConnections connections = new BrokerConnections(config, 1, MAX_RESPONSE_BYTES)) {
            NetworkClient client = connections.client();
            if (!NetworkClientUtils.awaitReady(client, server, Time.SYSTEM, timeout.toMillis())) {
                return List.of();
            }
            ClientRequest request = client.newClientRequest(
                    server.idString(),
                    new MetadataRequest.Builder(List.of(), true),
                    Time.SYSTEM.milliseconds(),
                    true,
                    (int) timeout.toMillis(),
                    null);
            return List.copyOf(((MetadataResponse) NetworkClientUtils.sendAndReceive(client, request, Time.SYSTEM)
                            .responseBody())
                    .brokers());
        } catch (IOException e) {
            return List.of();
        }
    }
}
