package io.kafkabench.bench;

import io.kafkabench.api.status.KafkaObjects;
import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.protocol.Connection;
import io.kafkabench.worker.connection.Mounts;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.topics.Deletion;
import io.kafkabench.worker.topics.TopicSetup;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** The broker that all generators are measured on. It is stopped and its data deleted on exit, even after Ctrl-C. */
record Broker(EmbeddedKafka kafka, Admin admin) {
    private static final Map<String, String> SETTINGS = Map.of(
            "log.retention.check.interval.ms", "500",
            "log.segment.delete.delay.ms", "0",
            "socket.receive.buffer.bytes", "-1",
            "socket.send.buffer.bytes", "-1",
            "log.index.size.max.bytes", "1000000");

    /** A topic. Its name contains the partition count, because {@link Generator} reads the count from there. */
    record Topic(String name, int partitions) {}

    static Broker start() throws IOException {
        EmbeddedKafka kafka = EmbeddedKafka.start(
                new EmbeddedKafka.Options("127.0.0.1", 0, 1, broker -> broker.putAll(SETTINGS), List.of()),
                () -> false);
        Broker broker = new Broker(kafka, Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers())));
        Runtime.getRuntime().addShutdownHook(new Thread(broker::shutDown));
        return broker;
    }

    String address() {
        return kafka.bootstrapServers();
    }

    Topic topic(int partitions) throws Exception {
        return create(new Topic("read" + partitions, partitions), Map.of());
    }

    /** Creates a topic whose retention keeps the log in the page cache, so that the disk is not measured. */
    Topic shortRetentionTopic(int partitions) throws Exception {
        long segmentBytes = Math.min(64 * ByteSizes.MIB, 8192 * ByteSizes.MIB / partitions);
        return create(
                new Topic("written" + partitions, partitions),
                Map.of("segment.bytes", Long.toString(segmentBytes), "retention.bytes", "1"));
    }

    private Topic create(Topic topic, Map<String, String> config) throws Exception {
        admin.createTopics(List.of(new NewTopic(topic.name(), topic.partitions(), (short) 1).configs(config)))
                .all()
                .get();
        return topic;
    }

    double records(Topic topic) {
        return Arrays.stream(TopicSetup.offsets(
                        admin,
                        IntStream.range(0, topic.partitions())
                                .mapToObj(i -> new TopicPartition(topic.name(), i))
                                .toList(),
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

    /** Deletes the group and its dead member, so that the next round reads from the start and joins without delay. */
    void dropGroup(String group) {
        Deletion.run(
                new Connection(address(), null, null, null, Map.of()),
                new Mounts(Path.of(".")),
                new KafkaObjects(List.of(), List.of(group)),
                Deletion.TIMEOUT);
    }

    void delete(List<Topic> topics) throws Exception {
        admin.deleteTopics(topics.stream().map(Topic::name).toList()).all().get();
    }

    /** Stops everything. Generators get SIGKILL, because a process that is suspended handles no other signal. */
    private void shutDown() {
        ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
        admin.close(Duration.ZERO);
        try {
            kafka.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
