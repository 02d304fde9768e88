package io.kafkabench.cli.broker;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.api.units.Durations;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.CannotRunException;
import io.kafkabench.cli.process.ChildJvm;
import io.kafkabench.cli.process.ScratchFolder;
import io.kafkabench.worker.runtime.Waiter;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;

/** A real Kafka cluster in KRaft mode, with one process per broker. Closing it deletes its data. */
public final class EmbeddedKafka implements AutoCloseable {
    public static final int MAX_BROKERS = 9;

    private static final Duration START_TIMEOUT = Duration.ofMinutes(3);

    private final ScratchFolder folder;
    private final List<ChildJvm> brokers = new CopyOnWriteArrayList<>();
    private final String clusterId = Uuid.randomUuid().toString();
    private final List<String> jvmOptions;
    private final List<String> addresses = new ArrayList<>();
    private final List<String> metricsUrls = new ArrayList<>();

    /**
     * Describes the cluster to start.
     *
     * @param firstPort the first of the brokers' consecutive ports, or 0 to use any free ports
     * @param settings changes each broker's settings
     */
    public record Options(
            String host,
            int firstPort,
            int brokers,
            Consumer<Properties> settings,

            List<String> jvmOptions,
            boolean metrics) {
        public Options(
                String host, int firstPort, int brokers, Consumer<Properties> settings, List<String> jvmOptions) {
            this(host, firstPort, brokers, settings, jvmOptions, false);
        }

        /** Makes each broker serve Prometheus metrics on a free loopback port. */
        public Options withMetrics() {
            return new Options(host, firstPort, brokers, settings, jvmOptions, true);
        }

        /** Puts the brokers into these racks in turn, if there are any. */
        public Options inRacks(List<String> racks) {
            return new Options(
                    host,
                    firstPort,
                    brokers,
                    settings.andThen(own -> {
                        if (!racks.isEmpty()) {
                            own.put(
                                    "broker.rack",
                                    racks.get(Integer.parseInt(own.getProperty("node.id")) % racks.size()));
                        }
                    }),
                    jvmOptions,
                    metrics);
        }

        public static Options of(String host, int firstPort, int brokers) {
            return new Options(host, firstPort, brokers, unchanged -> {}, List.of());
        }
    }

    private EmbeddedKafka(ScratchFolder folder, List<String> jvmOptions) {
        this.jvmOptions =
                Stream.concat(Stream.of("-Xmx1g"), jvmOptions.stream()).toList();
        this.folder = folder;
    }

    /** Starts the cluster, and returns once every broker is ready. */
    public static EmbeddedKafka start(Options options, BooleanSupplier cancelled) throws IOException {
        if (options.brokers() < 1 || options.brokers() > MAX_BROKERS) {
            throw new BadInputException("--brokers " + options.brokers() + ": must be from 1 to " + MAX_BROKERS);
        }
        EmbeddedKafka kafka = new EmbeddedKafka(ScratchFolder.create(), options.jvmOptions());
        try {
            kafka.launch(options);
            kafka.awaitReady(cancelled);
            return kafka;
        } catch (IOException | RuntimeException e) {
            kafka.close();
            throw e;
        }
    }

    public String bootstrapServers() {
        return String.join(",", addresses);
    }

    /** Returns the address of each broker's metrics, by its ID. */
    public List<String> metricsUrls() {
        return metricsUrls;
    }

    public List<ChildJvm> brokers() {
        return brokers;
    }

    /** Restarts a broker whose process has ended, with its old data. It does not wait for the broker to be ready. */
    public void restart(int id) throws IOException {
        brokers.set(id, startBroker(id));
    }

    private void launch(Options options) throws IOException {
        int count = options.brokers();
        List<Integer> ports = reserve(options);
        String voters = IntStream.range(0, Math.min(3, count))
                .mapToObj(id -> id + "@127.0.0.1:" + ports.get(count + id))
                .collect(joining(","));
        for (int id = 0; id < count; id++) {
            addresses.add(options.host() + ":" + ports.get(id));
            Properties settings = settings(id, count, addresses.get(id), ports.get(count + id), voters);
            if (options.metrics()) {
                settings.putAll(BrokerMetrics.settings("127.0.0.1", ports.get(2 * count + id)));
                metricsUrls.add("http://127.0.0.1:" + ports.get(2 * count + id) + "/metrics");
            }
            options.settings().accept(settings);
            try (OutputStream out = Files.newOutputStream(settingsFile(id))) {
                settings.store(out, null);
            }
            brokers.add(startBroker(id));
        }
    }

    private ChildJvm startBroker(int id) throws IOException {
        return ChildJvm.start(
                BrokerMain.class,
                jvmOptions,
                List.of(settingsFile(id).toString(), clusterId),
                folder.path().resolve(id + ".log"));
    }

    private Path settingsFile(int id) {
        return folder.path().resolve(id + ".properties");
    }

    private Properties settings(int id, int count, String address, int controllerPort, String voters) {
        boolean voter = id < 3;
        Properties settings = commonSettings(count);
        settings.putAll(Map.of(
                "node.id",
                Integer.toString(id),
                "process.roles",
                voter ? "broker,controller" : "broker",
                "controller.quorum.voters",
                voters,
                "listeners",
                "PLAINTEXT://" + address + (voter ? ",CONTROLLER://127.0.0.1:" + controllerPort : ""),
                "advertised.listeners",
                "PLAINTEXT://" + address,
                "log.dirs",
                folder.path().resolve("data-" + id).toString()));
        return settings;
    }

    /** Returns the settings that the embedded and the demo brokers share. */
    static Properties commonSettings(int brokers) {
        String copies = Integer.toString(Math.min(3, brokers));
        Properties settings = new Properties();
        settings.putAll(Map.of(
                "controller.listener.names",
                "CONTROLLER",
                "listener.security.protocol.map",
                "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT",
                "inter.broker.listener.name",
                "PLAINTEXT"));
        Stream.of("default", "offsets.topic", "transaction.state.log", "share.coordinator.state.topic")
                .forEach(kind -> settings.put(kind + ".replication.factor", copies));
        // Kafka's defaults suit a long-lived cluster. These make a short-lived one start and clean up quickly.
        settings.putAll(Map.of(
                "share.coordinator.state.topic.num.partitions",
                copies,
                "share.coordinator.state.topic.min.isr",
                "1",
                "group.share.min.heartbeat.interval.ms",
                "500",
                "group.share.heartbeat.interval.ms",
                "500"));
        settings.putAll(Map.of(
                "offsets.topic.num.partitions",
                copies,
                "transaction.state.log.num.partitions",
                copies,
                "transaction.state.log.min.isr",
                "1",
                "group.initial.rebalance.delay.ms",
                "0",
                "log.segment.delete.delay.ms",
                "1000",
                "log.initial.task.delay.ms",
                "1000",
                "log.cleaner.dedupe.buffer.size",
                Long.toString(16 * ByteSizes.MIB)));
        return settings;
    }

    /** Returns the ports for clients, controllers and metrics. All are bound at once, so that no two are the same. */
    private static List<Integer> reserve(Options options) throws IOException {
        List<ServerSocket> held = new ArrayList<>();
        try {
            for (int i = 0; i < 3 * options.brokers(); i++) {
                boolean broker = i < options.brokers();
                int port = broker && options.firstPort() > 0 ? options.firstPort() + i : 0;
                try {
                    held.add(new ServerSocket(port, 1, InetAddress.getByName(broker ? options.host() : "127.0.0.1")));
                } catch (IOException | IllegalArgumentException e) {
                    throw new CannotRunException("Cannot listen on " + options.host() + ":" + port + ": "
                            + e.getMessage() + ". Choose a free port on an address of this machine");
                }
            }
            return held.stream().map(ServerSocket::getLocalPort).toList();
        } finally {
            for (ServerSocket socket : held) {
                socket.close();
            }
        }
    }

    private void awaitReady(BooleanSupplier cancelled) {
        Waiter waiter = new Waiter(() -> {
            if (cancelled.getAsBoolean()) {
                throw new CannotRunException("Interrupted while Kafka was starting");
            }
            brokers.stream()
                    .filter(broker -> !broker.process().isAlive())
                    .findFirst()
                    .ifPresent(dead -> {
                        throw new CannotRunException("The embedded Kafka did not start: " + dead.lastLogLine());
                    });
        });
        long deadline = Waiter.in(START_TIMEOUT);
        Admin admin = Admin.create(Map.of(
                "bootstrap.servers",
                bootstrapServers(),
                "reconnect.backoff.max.ms",
                "200",
                "default.api.timeout.ms",
                (int) START_TIMEOUT.toMillis(),
                "enable.metrics.push",
                false));
        try {
            while (waiter.get(admin.describeCluster().nodes(), deadline).size() < brokers.size()) {
                waiter.pause(Duration.ofMillis(100));
            }
        } catch (KafkaException e) {
            throw new CannotRunException("The embedded Kafka was not ready within " + Durations.format(START_TIMEOUT)
                    + ": " + brokers.get(0).lastLogLine());
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** Kills the brokers and deletes their data. An orderly shutdown would have nothing to save. */
    @Override
    public void close() throws IOException {
        brokers.forEach(ChildJvm::kill);
        folder.close();
    }
}
