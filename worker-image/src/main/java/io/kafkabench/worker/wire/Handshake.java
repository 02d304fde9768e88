package io.kafkabench.worker.wire;

import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.FaultException;
import io.kafkabench.worker.Waiter;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.ClientResponse;
import org.apache.kafka.clients.NetworkClient;
import org.apache.kafka.clients.NetworkClientUtils;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.requests.ApiVersionsRequest;
import org.apache.kafka.common.requests.MetadataRequest;
import org.apache.kafka.common.requests.MetadataResponse;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.utils.Time;
import org.jspecify.annotations.Nullable;

/** Asks one chosen broker who the brokers are, which no public client can do: each picks its own broker, and hides why a connection failed. */
public final class Handshake implements AutoCloseable {
    /** The start of a TLS alert reads as a length of 350 MB, which a plaintext client would try to allocate. */
    private static final int MAX_RESPONSE_BYTES = 4 << 20;

    private static final int TLS_ALERT = 0x15;
    private static final int CORRELATION_ID = 7;
    private static final Pattern HOST_AND_PORT = Pattern.compile("(?:\\w+://)?\\[?(.+?)]?:(\\d{1,5})");
    private static final int MAX_PORT = 65_535;

    private final Network network;

    public record Brokers(@Nullable String clusterId, List<Node> nodes) {}

    /** What a port answers to a Kafka request in plaintext. */
    public enum Greeting {
        Kafka,
        Tls,
        Other,
        Nothing
    }

    public Handshake(AbstractConfig config) {
        this.network = new Network(config, 1, MAX_RESPONSE_BYTES);
    }

    /** One entry of bootstrap.servers. Kafka gives those negative IDs. */
    public static Node bootstrapNode(int index, String server) {
        Matcher parts = HOST_AND_PORT.matcher(server);
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > MAX_PORT) {
            throw new FaultException(
                    Reason.InvalidClientConfig, "bootstrap.servers must be host:port, and holds " + server);
        }
        return new Node(-1 - index, parts.group(1), Integer.parseInt(parts.group(2)));
    }

    /** Empty if the connection fails or stays silent. Throws {@link AuthenticationException}. */
    public Optional<Brokers> brokers(Node node, Duration timeout) {
        NetworkClient client = network.client();
        Waiter.UNSTOPPABLE.until(
                () -> !client.connectionFailed(node) || client.connectionDelay(node, Network.millis()) == 0,
                Waiter.in(timeout));
        try {
            if (!NetworkClientUtils.awaitReady(client, node, Time.SYSTEM, 2 * timeout.toMillis())) {
                client.disconnect(node.idString());
                return Optional.empty();
            }
            ClientResponse response = NetworkClientUtils.sendAndReceive(
                    client,
                    client.newClientRequest(
                            node.idString(),
                            new MetadataRequest.Builder(List.of(), true),
                            Time.SYSTEM.milliseconds(),
                            true,
                            (int) timeout.toMillis(),
                            null),
                    Time.SYSTEM);
            MetadataResponse metadata = (MetadataResponse) response.responseBody();
            return Optional.of(new Brokers(metadata.clusterId(), List.copyOf(metadata.brokers())));
        } catch (IOException e) {
            NetworkClientUtils.maybeThrowAuthFailure(client, node);
            return Optional.empty();
        }
    }

    public static Greeting greet(Node node, Duration timeout) {
        ByteBuffer request = new ApiVersionsRequest.Builder()
                .build((short) 0)
                .serializeWithHeader(new RequestHeader(ApiKeys.API_VERSIONS, (short) 0, "kafkabench", CORRELATION_ID));
        try (Socket socket = new Socket()) {
            socket.connect(new InetSocketAddress(node.host(), node.port()), (int) timeout.toMillis());
            socket.setSoTimeout((int) timeout.toMillis());
            socket.getOutputStream()
                    .write(ByteBuffer.allocate(Integer.BYTES + request.remaining())
                            .putInt(request.remaining())
                            .put(request)
                            .array());
            byte[] answer = socket.getInputStream().readNBytes(7);
            if (answer.length == 0) {
                return Greeting.Nothing;
            }
            return answer[0] == TLS_ALERT ? Greeting.Tls : answer[0] == 0 ? Greeting.Kafka : Greeting.Other;
        } catch (IOException e) {
            return Greeting.Nothing;
        }
    }

    @Override
    public void close() {
        network.close();
    }
}
