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

/** The one broker that every generator is measured on. It goes with its gigabytes of log when this process ends, by Ctrl-C too. */
record Broker(EmbeddedKafka kafka, Admin admin) {
    private static final Map<String, String> SETTINGS = Map.of(
            "log.retention.check.interval.ms", "500",
            "log.segment.delete.delay.ms", "0",
            "socket.receive.buffer.bytes", "-1",
            "socket.send.buffer.bytes", "-1",
            "log.index.size.max.bytes", "1000000");

    /** The name holds the number of partitions, which is how {@link Generator} learns it. */
    record Topic(String name, int partitions) {}

    static Broker start() throws IOException {
        EmbeddedKafka kafka = EmbeddedKafka.start(
                new EmbeddedKafka.Options("127.0.0.1", 0, 1, broker -> broker.putAll(SETTINGS), List.of()),
                () -> false);
        Broker broker = new Broker(kafka, Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers())));
        Runtime.getRuntime().addShutdownHook(new Thread(broker::deleteTopics));
        return broker;
    }

    String address() {
        return kafka.bootstrapServers();
    }

    Topic topic(int partitions) throws Exception {
        return create(new Topic("read" + partitions, partitions), Map.of());
    }

    /** Retention keeps its log in the page cache, so that the disk is not what is measured. */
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

    /** With its dead member, so that the next round starts from the beginning and waits for no one. */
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

    /** A generator that is stopped between its turns hears no signal but the one that kills it. */
    private void deleteTopics() {
        ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
        admin.close(Duration.ZERO);
        try {
            kafka.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
