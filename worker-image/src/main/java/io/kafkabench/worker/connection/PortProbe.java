package io.kafkabench.worker.connection;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.runtime.WorkerException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.Node;

/** Uses plain sockets to find out whether a port is open and which protocol it speaks. */
final class PortProbe {
    private static final int TLS_ALERT = 0x15;
    private static final Pattern HOST_AND_PORT = Pattern.compile("(?:\\w+://)?\\[?(.+?)]?:(\\d{1,5})");
    private static final int MAX_PORT = 65_535;

    /** An ApiVersions request of version 0: size, API key, version, correlation ID and a null client ID. */
    private static final byte[] API_VERSIONS = ByteBuffer.allocate(14)
            .putInt(10)
            .putShort((short) 18)
            .putShort((short) 0)
            .putInt(1)
            .putShort((short) -1)
            .array();

    /** The protocol that a port responds with when it gets a plaintext Kafka request. */
    enum Protocol {
        Kafka,
        Tls,
        Other,
        Silent
    }

    private PortProbe() {}

    /** Parses one entry of {@code bootstrap.servers}. The node gets a negative ID, as in Kafka's clients. */
    static Node bootstrapNode(int index, String server) {
        Matcher parts = HOST_AND_PORT.matcher(server);
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > MAX_PORT) {
            throw new WorkerException(
                    Reason.InvalidClientConfig, "bootstrap.servers must be host:port, but contains " + server);
        }
        return new Node(-1 - index, parts.group(1), Integer.parseInt(parts.group(2)));
    }

    /** Tries the host's IP addresses in turn, as a Kafka client does. Returns how many it had to try. */
    static int requireOpen(Node node, Duration timeout) {
        try {
            InetAddress[] addresses = InetAddress.getAllByName(node.host());
            try (Socket socket = connect(node, timeout)) {
                return 1 + Arrays.asList(addresses).indexOf(socket.getInetAddress());
            }
        } catch (UnknownHostException e) {
            throw new WorkerException(
                    Reason.UnknownHost,
                    "The host of " + address(node)
                            + " is not known to DNS. Check the name; a Service in another namespace needs that namespace, as in kafka.prod");
        } catch (ConnectException e) {
            throw new WorkerException(
                    Reason.ConnectionRefused,
                    address(node) + " refused the connection. Check the port, and that the broker is up");
        } catch (IOException e) {
            throw new WorkerException(
                    Reason.KafkaUnreachable,
                    "Cannot reach " + address(node) + ": " + ErrorClassifier.message(e)
                            + ". Check the address, and any firewall or NetworkPolicy in between");
        }
    }

    static Protocol protocol(Node node, Duration timeout) {
        try (Socket socket = connect(node, timeout)) {
            socket.setSoTimeout((int) timeout.toMillis());
            socket.getOutputStream().write(API_VERSIONS);
            int first = socket.getInputStream().read();
            return first < 0
                    ? Protocol.Silent
                    : first == TLS_ALERT ? Protocol.Tls : first == 0 ? Protocol.Kafka : Protocol.Other;
        } catch (IOException e) {
            return Protocol.Silent;
        }
    }

    static boolean closesAtOnce(Node node) {
        try (Socket socket = connect(node, Duration.ofSeconds(1))) {
            socket.setSoTimeout(300);
            return socket.getInputStream().read() < 0;
        } catch (IOException e) {
            return "Connection reset".equals(e.getMessage());
        }
    }

    static String address(Node node) {
        return node.host() + ":" + node.port();
    }

    private static Socket connect(Node node, Duration timeout) throws IOException {
        IOException failure = null;
        for (InetAddress address : InetAddress.getAllByName(node.host())) {
            Socket socket = new Socket();
            try {
                socket.connect(new InetSocketAddress(address, node.port()), (int) timeout.toMillis());
                return socket;
            } catch (IOException e) {
                socket.close();
                failure = e;
            }
        }
        throw requireNonNull(failure);
    }
}
