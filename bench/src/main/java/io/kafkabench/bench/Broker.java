package io.kafkabench.bench;

import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.process.ScratchFolder;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.topics.TopicSetup;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;

/** The broker that all generators are measured on. It is stopped and its data deleted on exit, even after Ctrl-C. */
record Broker(EmbeddedKafka kafka, Admin admin, String tlsAddress, ScratchFolder folder) implements AutoCloseable {
    private static final String PASSWORD = "benchmark";
    private static final Map<String, String> SETTINGS = Map.of(
            "log.retention.check.interval.ms", "500",
            "log.segment.delete.delay.ms", "0",
            "socket.receive.buffer.bytes", "-1",
            "socket.send.buffer.bytes", "-1",
            "log.index.size.max.bytes", "1000000");

    record Topic(String name, int partitions) {}

    static Broker start() throws IOException, InterruptedException {
        ScratchFolder folder = ScratchFolder.create();
        String store = folder.path().resolve("broker.p12").toString();
        keytool(store, "-genkeypair", "-keyalg", "EC", "-dname", "CN=broker", "-ext", "san=ip:127.0.0.1");
        keytool(
                store,
                "-exportcert",
                "-rfc",
                "-file",
                folder.path().resolve("broker.pem").toString());
        String tls;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            tls = "127.0.0.1:" + free.getLocalPort();
        }
        EmbeddedKafka kafka = EmbeddedKafka.start(
                new EmbeddedKafka.Options(
                        "127.0.0.1",
                        0,
                        1,
                        settings -> {
                            settings.putAll(SETTINGS);
                            settings.putAll(Map.of("ssl.keystore.location", store, "ssl.keystore.password", PASSWORD));
                            Map.of(
                                            "listeners",
                                            "://" + tls,
                                            "advertised.listeners",
                                            "://" + tls,
                                            "listener.security.protocol.map",
                                            ":SSL")
                                    .forEach((key, rest) -> settings.put(key, settings.get(key) + ",SSL" + rest));
                        },
                        List.of()),
                () -> false);
        Broker broker =
                new Broker(kafka, Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers())), tls, folder);
        Runtime.getRuntime().addShutdownHook(new Thread(broker::close));
        return broker;
    }

    private static void keytool(String store, String... args) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-keystore",
                store,
                "-storepass",
                PASSWORD));
        command.addAll(List.of(args));
        if (new ProcessBuilder(command).start().waitFor() != 0) {
            throw new IOException("keytool " + args[0] + " failed");
        }
    }

    Path certificate() {
        return folder.path().resolve("broker.pem");
    }

    String address() {
        return kafka.bootstrapServers();
    }

    Topic topic(int partitions) throws Exception {
        return create(new Topic("read-" + UUID.randomUUID(), partitions), Map.of());
    }

    /** Creates a topic whose retention keeps the log in the page cache, so that the disk is not measured. */
    Topic shortRetentionTopic(int partitions) throws Exception {
        long segmentBytes = Math.min(64 * ByteSizes.MIB, 8192 * ByteSizes.MIB / partitions);
        return create(
                new Topic("written-" + UUID.randomUUID(), partitions),
                Map.of("segment.bytes", Long.toString(segmentBytes), "retention.bytes", "1"));
    }

    private Topic create(Topic topic, Map<String, String> config) throws Exception {
        admin.createTopics(List.of(new NewTopic(topic.name(), topic.partitions(), (short) 1).configs(config)))
                .all()
                .get();
        // The broker learns of a topic a moment after the controller has created it.
        Waiter.UNSTOPPABLE.until(() -> isKnown(topic), Waiter.in(Duration.ofMinutes(1)));
        return topic;
    }

    private boolean isKnown(Topic topic) {
        try {
            return records(topic) == 0;
        } catch (RetriableException e) {
            return false;
        }
    }

    double records(Topic topic) {
        return Arrays.stream(TopicSetup.offsets(
                        admin,
                        partitions(topic),
                        OffsetSpec.latest(),
                        Waiter.UNSTOPPABLE,
                        Waiter.in(Duration.ofMinutes(1))))
                .sum();
    }

    double bytes(Topic topic) throws Exception {
        return admin.describeLogDirs(List.of(0)).allDescriptions().get().values().stream()
                .flatMap(dirs -> dirs.values().stream())
                .flatMap(dir -> dir.replicaInfos().entrySet().stream())
                .filter(replica -> replica.getKey().topic().equals(topic.name()))
                .mapToLong(replica -> replica.getValue().size())
                .sum();
    }

    /** Returns the earliest timestamp of any record in the topic. */
    long firstTimestamp(Topic topic) throws Exception {
        return admin
                .listOffsets(partitions(topic).stream()
                        .collect(Collectors.toMap(each -> each, each -> OffsetSpec.forTimestamp(0))))
                .all()
                .get()
                .values()
                .stream()
                .mapToLong(first -> first.timestamp())
                .filter(timestamp -> timestamp > 0)
                .min()
                .orElseThrow();
    }

    private static List<TopicPartition> partitions(Topic topic) {
        return IntStream.range(0, topic.partitions())
                .mapToObj(i -> new TopicPartition(topic.name(), i))
                .toList();
    }

    void delete(List<Topic> topics) throws Exception {
        admin.deleteTopics(topics.stream().map(Topic::name).toList()).all().get();
    }

    /** Stops everything, unless that is done. Generators get SIGKILL, because a process that is suspended handles no other signal. */
    @Override
    public void close() {
        if (Files.notExists(folder.path())) {
            return;
        }
        ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
        admin.close(Duration.ZERO);
        try (folder) {
            kafka.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
