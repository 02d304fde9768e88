package io.kafkabench.worker.connect;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.FaultException;
import io.kafkabench.worker.Waiter;
import io.kafkabench.worker.wire.Handshake;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.Node;

/** Proves each layer of the connection before a step starts. Left to itself, a Kafka client reports nearly every fault as a timeout. */
public final class Reachability {
    /** A mesh sidecar or a restarting broker may need a moment. */
    private static final Duration PATIENCE = Duration.ofSeconds(8);

    private static final Duration ATTEMPT = Duration.ofSeconds(4);
    private static final int MAX_BOOTSTRAP_SERVERS = 3;
    private static final Set<String> PASSING = Stream.of(
                    Reason.UnknownHost,
                    Reason.ConnectionRefused,
                    Reason.KafkaUnreachable,
                    Reason.AdvertisedAddressUnreachable)
            .map(Reason::name)
            .collect(Collectors.toUnmodifiableSet());

    private final AdminClientConfig config;
    private final boolean tls;
    private final boolean sasl;
    private int attempts;

    public Reachability(ClientSettings settings) {
        this.config = new AdminClientConfig(settings.admin());
        String protocol = config.getString("security.protocol").toUpperCase(Locale.ROOT);
        this.tls = protocol.endsWith("SSL");
        this.sasl = protocol.startsWith("SASL");
    }

    /** The brokers, every one of which answered. Throws {@link FaultException} or a Kafka exception. */
    public Handshake.Brokers check(Waiter waiter) {
        long deadline = Waiter.in(PATIENCE);
        while (true) {
            try (Handshake handshake = new Handshake(config)) {
                Handshake.Brokers brokers = bootstrap(handshake);
                for (Node broker : brokers.nodes()) {
                    waiter.pause(Duration.ZERO);
                    advertised(handshake, broker);
                }
                return brokers;
            } catch (FaultException e) {
                if (!PASSING.contains(e.notice().reason()) || System.nanoTime() - deadline > 0) {
                    throw e;
                }
                waiter.pause(Duration.ofMillis(500));
            }
        }
    }

    /** Servers are tried a few at a time, so that a long list of dead ones is still reported promptly. */
    private Handshake.Brokers bootstrap(Handshake handshake) {
        List<String> servers = config.getList("bootstrap.servers");
        FaultException first = null;
        for (int i = 0; i < Math.min(servers.size(), MAX_BOOTSTRAP_SERVERS); i++) {
            Node server = Handshake.bootstrapNode(i, servers.get(attempts++ % servers.size()));
            try {
                return ask(handshake, server);
            } catch (FaultException e) {
                first = first == null ? e : first;
            }
        }
        throw requireNonNull(first);
    }

    private void advertised(Handshake handshake, Node broker) {
        try {
            ask(handshake, broker);
        } catch (FaultException e) {
            throw new FaultException(
                    Reason.AdvertisedAddressUnreachable,
                    "The bootstrap server answered, but broker " + broker.id() + " advertises " + address(broker)
                            + ", which fails from here (" + e.notice().reason()
                            + "). Fix its advertised.listeners, or use a listener that is meant for this network");
        }
    }

    private Handshake.Brokers ask(Handshake handshake, Node node) {
        String address = address(node);
        int addresses;
        try {
            addresses = connectToAny(node);
        } catch (UnknownHostException e) {
            throw new FaultException(
                    Reason.UnknownHost,
                    "The host of " + address
                            + " is not known to DNS. Check the name; a Service in another namespace needs that namespace, as in kafka.prod");
        } catch (ConnectException e) {
            throw new FaultException(
                    Reason.ConnectionRefused,
                    address + " refused the connection. Check the port, and that the broker is up");
        } catch (IOException e) {
            throw new FaultException(
                    Reason.KafkaUnreachable,
                    "Cannot reach " + address + ": " + Diagnosis.words(e)
                            + ". Check the address, and any firewall or NetworkPolicy between");
        }
        // The Kafka client moves on to a name's next address after each failure.
        return IntStream.range(0, addresses)
                .mapToObj(attempt -> handshake.brokers(node, ATTEMPT))
                .flatMap(Optional::stream)
                .findFirst()
                .orElseThrow(() -> whyNot(node));
    }

    /** Returns how many of the name's addresses it had to try. */
    private static int connectToAny(Node node) throws IOException {
        InetAddress[] addresses = InetAddress.getAllByName(node.host());
        for (int tried = 1; ; tried++) {
            try (Socket socket = new Socket()) {
                socket.connect(new InetSocketAddress(addresses[tried - 1], node.port()), (int) ATTEMPT.toMillis());
                return tried;
            } catch (IOException e) {
                if (tried == addresses.length) {
                    throw e;
                }
            }
        }
    }

    /** The port is open and the client got nowhere, so the two ends most likely disagree on the protocol. */
    private FaultException whyNot(Node node) {
        String address = address(node);
        return switch (Handshake.greet(node, ATTEMPT)) {
            case Tls ->
                tls
                        ? new FaultException(
                                sasl ? Reason.KafkaUnreachable : Reason.ProtocolMismatch,
                                address
                                        + " speaks TLS but dropped the connection. It may want SASL (set kafka.sasl) or a client certificate (set kafka.tls.clientCertificate)")
                        : new FaultException(
                                Reason.ProtocolMismatch,
                                address
                                        + " speaks TLS, and the client spoke plaintext. Set kafka.tls, or use the port of a plaintext listener");
            case Kafka ->
                tls
                        ? new FaultException(
                                Reason.ProtocolMismatch,
                                address
                                        + " speaks plaintext, and the client spoke TLS. Remove kafka.tls, or use the port of a TLS listener")
                        : new FaultException(
                                sasl ? Reason.KafkaUnreachable : Reason.ProtocolMismatch,
                                address
                                        + " is a Kafka broker but dropped the connection. It most likely wants SASL: set kafka.sasl");
            case Other ->
                new FaultException(
                        Reason.ProtocolMismatch, address + " answered, but not as Kafka does. Check the port");
            case Nothing ->
                new FaultException(
                        Reason.KafkaUnreachable,
                        address
                                + " accepted the connection and gave no answer. Check that it is a Kafka listener, that the broker is healthy, and whether it needs kafka.tls");
        };
    }

    private static String address(Node node) {
        return node.host() + ":" + node.port();
    }
}
