package io.kafkabench.worker.connection;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Reason;
import io.kafkabench.worker.runtime.Threads;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.runtime.WorkerException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.DescribeClusterResult;
import org.apache.kafka.clients.admin.DescribeFeaturesOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/** Checks DNS, TCP, TLS and SASL before a step, because a Kafka client reports nearly every fault as a timeout. */
public final class ConnectionCheck {
    /** How long to retry, because a service mesh sidecar or a restarting broker may not be ready yet. */
    private static final Duration RETRY_TIMEOUT = Duration.ofSeconds(8);

    private static final Duration ATTEMPT_TIMEOUT = Duration.ofSeconds(4);
    private static final int MAX_BOOTSTRAP_SERVERS = 3;
    private static final Set<String> RETRIABLE = Stream.of(
                    Reason.UnknownHost,
                    Reason.ConnectionRefused,
                    Reason.KafkaUnreachable,
                    Reason.ConnectionLimit,
                    Reason.AdvertisedAddressUnreachable)
            .map(Reason::name)
            .collect(Collectors.toUnmodifiableSet());

    private final Map<String, Object> settings;
    private final AdminClientConfig config;
    private final AdvertisedBrokers advertised;
    private final boolean tls;
    private final boolean sasl;
    private int attempts;

    public record Brokers(@Nullable String clusterId, List<Node> nodes) {}

    /**
     * Asks one server for the addresses that the brokers advertise. Kafka's public clients hide them when none can be
     * reached, so this is called only to explain a connection that has already failed.
     */
    public interface AdvertisedBrokers {
        /** Returns an empty list if the server does not respond either. */
        List<Node> of(AbstractConfig config, Node server, Duration timeout);
    }

    public ConnectionCheck(ClientSettings settings, AdvertisedBrokers advertised) {
        this.settings = settings.admin();
        this.config = new AdminClientConfig(this.settings);
        this.advertised = advertised;
        String protocol = config.getString("security.protocol").toUpperCase(Locale.ROOT);
        this.tls = protocol.endsWith("SSL");
        this.sasl = protocol.startsWith("SASL");
    }

    public static List<Node> bootstrapNodes(AbstractConfig config) {
        List<String> servers = config.getList("bootstrap.servers");
        return IntStream.range(0, servers.size())
                .mapToObj(i -> PortProbe.bootstrapNode(i, servers.get(i)))
                .toList();
    }

    /** Returns the brokers once each has responded. Throws {@link WorkerException} or a Kafka exception. */
    public Brokers check(Waiter waiter) {
        long deadline = Waiter.in(RETRY_TIMEOUT);
        while (true) {
            try {
                return tryBootstrapServers(waiter);
            } catch (WorkerException e) {
                if (!RETRIABLE.contains(e.notice().reason()) || System.nanoTime() - deadline > 0) {
                    throw e;
                }
                waiter.pause(Duration.ofMillis(500));
            }
        }
    }

    /** Tries only a few servers per attempt, so that a long list of dead ones is still reported promptly. */
    private Brokers tryBootstrapServers(Waiter waiter) {
        List<Node> servers = bootstrapNodes(config);
        WorkerException first = null;
        for (int i = 0; i < Math.min(servers.size(), MAX_BOOTSTRAP_SERVERS); i++) {
            try {
                return brokersBehind(servers.get(attempts++ % servers.size()), waiter);
            } catch (WorkerException e) {
                if (e.notice().reason().equals(Reason.AdvertisedAddressUnreachable.name())) {
                    throw e;
                }
                first = first == null ? e : first;
            }
        }
        throw requireNonNull(first);
    }

    private Brokers brokersBehind(Node server, Waiter waiter) {
        // Each unreachable IP address of the host name can cost the client one connection timeout.
        Duration timeout = ATTEMPT_TIMEOUT.multipliedBy(2L * requireSameProtocol(server));
        Map<String, Object> throughServer = new HashMap<>(settings);
        throughServer.put(
                "bootstrap.servers",
                (server.host().contains(":") ? "[" + server.host() + "]" : server.host()) + ":" + server.port());
        throughServer.put("socket.connection.setup.timeout.ms", ATTEMPT_TIMEOUT.toMillis());
        Admin admin = Admin.create(throughServer);
        Threads.watchKafkaThreads();
        try {
            DescribeClusterResult cluster = admin.describeCluster();
            if (!waiter.until(cluster.nodes()::isDone, Waiter.in(timeout))) {
                advertised.of(config, server, ATTEMPT_TIMEOUT).forEach(broker -> requireReachable(broker, () -> false));
                throw explainFailure(server, PortProbe.protocol(server, ATTEMPT_TIMEOUT));
            }
            List<Node> nodes = List.copyOf(waiter.get(cluster.nodes(), Waiter.in(timeout)));
            for (Node broker : nodes) {
                requireReachable(
                        broker,
                        () -> responds(
                                admin.describeFeatures(new DescribeFeaturesOptions().nodeId(broker.id()))
                                        .featureMetadata(),
                                waiter));
            }
            return new Brokers(waiter.get(cluster.clusterId(), Waiter.in(timeout)), nodes);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** Returns true for any response, even that the request is unsupported. Throws only for a failed login. */
    private static boolean responds(Future<?> call, Waiter waiter) {
        try {
            waiter.get(call, Waiter.in(ATTEMPT_TIMEOUT.multipliedBy(2)));
            return true;
        } catch (AuthenticationException e) {
            throw e;
        } catch (KafkaException e) {
            return !(e instanceof RetriableException);
        }
    }

    private void requireReachable(Node broker, BooleanSupplier responds) {
        try {
            requireSameProtocol(broker);
            if (!responds.getAsBoolean()) {
                throw explainFailure(broker, PortProbe.protocol(broker, ATTEMPT_TIMEOUT));
            }
        } catch (WorkerException e) {
            throw e.notice().reason().equals(Reason.ConnectionLimit.name())
                    ? e
                    : new WorkerException(
                            Reason.AdvertisedAddressUnreachable,
                            "The bootstrap server answered, but broker " + broker.id() + " advertises "
                                    + PortProbe.address(broker) + ", which fails from here ("
                                    + e.notice().reason()
                                    + "). Fix its advertised.listeners, or use a listener that is meant for this network");
        }
    }

    /**
     * Checks that the port is open, and returns how many IP addresses were tried. Also keeps a plaintext client away
     * from a TLS port, because it would read the start of a TLS alert as a message length of 350 MB.
     */
    private int requireSameProtocol(Node node) {
        int addresses = PortProbe.requireOpen(node, ATTEMPT_TIMEOUT);
        PortProbe.Protocol protocol = tls ? null : PortProbe.protocol(node, ATTEMPT_TIMEOUT);
        if (protocol != null && protocol != PortProbe.Protocol.Kafka) {
            throw explainFailure(node, protocol);
        }
        return addresses;
    }

    /** Explains why the client failed on an open port. Most likely the two ends use different protocols. */
    private WorkerException explainFailure(Node node, PortProbe.Protocol protocol) {
        String address = PortProbe.address(node);
        if (sasl
                && config.getString("sasl.mechanism").equals("GSSAPI")
                && protocol == (tls ? PortProbe.Protocol.Tls : PortProbe.Protocol.Kafka)) {
            // Kafka's client retries some Kerberos errors for ever, without reporting them.
            return new WorkerException(
                    Reason.AuthenticationFailed,
                    "The Kerberos login to " + address + " did not complete. " + ErrorClassifier.KERBEROS_REMEDY);
        }
        Optional<Notice> limit = protocol == PortProbe.Protocol.Silent
                ? ConnectionLimits.closedByBroker(List.of(node))
                : Optional.empty();
        if (limit.isPresent()) {
            return new WorkerException(
                    Reason.ConnectionLimit, limit.get().message() + ". A proxy with no broker behind it does the same");
        }
        Reason dropped = sasl ? Reason.KafkaUnreachable : Reason.ProtocolMismatch;
        return switch (protocol) {
            case Tls ->
                tls
                        ? new WorkerException(
                                dropped,
                                address
                                        + " speaks TLS but dropped the connection. It may need SASL (set kafka.sasl) or a client certificate (set kafka.tls.clientCertificate)")
                        : new WorkerException(
                                Reason.ProtocolMismatch,
                                address
                                        + " speaks TLS, and the client spoke plaintext. Set kafka.tls, or use the port of a plaintext listener");
            case Kafka ->
                tls
                        ? new WorkerException(
                                Reason.ProtocolMismatch,
                                address
                                        + " speaks plaintext, and the client spoke TLS. Remove kafka.tls, or use the port of a TLS listener")
                        : new WorkerException(
                                dropped,
                                address
                                        + " is a Kafka broker but dropped the connection. It most likely needs SASL: set kafka.sasl");
            case Other ->
                new WorkerException(
                        Reason.ProtocolMismatch, address + " responded, but not as a Kafka broker. Check the port");
            case Silent ->
                new WorkerException(
                        Reason.KafkaUnreachable,
                        address
                                + " accepted the connection but did not respond. Check that it is a Kafka listener, that the broker is healthy, and whether it needs kafka.tls");
        };
    }
}
