package io.kafkabench.cli.observe;

import static io.kafkabench.cli.observe.ObservedBenchmarkTest.spec;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.cli.Main;
import io.kafkabench.cli.support.Cli;
import io.kafkabench.cli.support.TestKafka;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;

/** Writes a known number of records while the command watches for 4 seconds. */
@Isolated
@Execution(ExecutionMode.SAME_THREAD)
class ClusterImportIT {
    private final TestKafka kafka = TestKafka.get();

    @TempDir
    Path folder;

    private interface Traffic {
        void write() throws Exception;
    }

    @Test
    void itChangesNothingAndPrintsNoContentsOrCredential() throws Exception {
        String topic = kafka.newTopic(2, Map.of("retention.ms", "3600000"));
        List<Object> before = topicsAndGroups();
        Cli call;
        try (var producer = producer(Map.of())) {
            call = observe(topic, login("bench", "MARKER\\\\\"p\\\\\\\\a$s';w"), () -> {
                for (int i = 0; i < 1000; i++) {
                    var record = new ProducerRecord<>(
                            topic,
                            bytes("MARKER-key-%03d".formatted(i % 40)),
                            bytes("MARKER".repeat(i % 4 == 0 ? 50 : 10)));
                    record.headers()
                            .add("MARKER-type", bytes("MARKER"))
                            .add("MARKER", bytes("MARKER-%04d".formatted(i)));
                    var unused = producer.send(record);
                }
                producer.flush();
            });
        }
        JsonNode spec = spec(call.printed());

        assertThat(call.out() + call.err()).doesNotContain("MARKER");
        assertThat(topicsAndGroups()).isEqualTo(before);
        assertThat(spec.get("kafka")).as("it names no cluster to load").isEmpty();
        assertThat(spec.at("/workloads/0/topic").has("existing")).isFalse();
        assertThat(spec.at("/workloads/0/topic/config/retention.ms").asInt()).isEqualTo(3_600_000);
        assertThat(spec.at("/workloads/0/records/sizes"))
                .hasToString("[{\"size\":60,\"weight\":7500},{\"size\":300,\"weight\":2500}]");
        assertThat(spec.at("/workloads/0/records/keys"))
                .hasToString("{\"distribution\":\"Uniform\",\"count\":40,\"size\":14}");
        assertThat(spec.at("/workloads/0/records/headers"))
                .hasToString("[{\"name\":\"axxxxxxxxxx\",\"value\":\"xxxxxx\"},{\"name\":\"bxxxxx\",\"size\":11}]");
        assertThat(spec.at("/workloads/0/consumers/groups").asInt(-1)).isZero();
    }

    @Test
    void markersAndAbortedRecordsCountInNeitherTheRateNorTheSize() throws Exception {
        String topic = kafka.newTopic(1);
        String yaml;
        try (var producer = producer(Map.of("transactional.id", topic, "retry.backoff.ms", 5))) {
            producer.initTransactions();
            yaml = observe(topic, plaintext(), () -> {
                        for (int i = 0; i < 8; i++) {
                            producer.beginTransaction();
                            for (int record = 0; record < 3; record++) {
                                var unused =
                                        producer.send(new ProducerRecord<>(topic, new byte[i % 2 == 0 ? 100 : 900]));
                            }
                            producer.flush();
                            if (i % 2 == 0) {
                                producer.commitTransaction();
                            } else {
                                producer.abortTransaction();
                            }
                        }
                    })
                    .printed();
        }
        JsonNode workload = spec(yaml).at("/workloads/0");

        assertThat(workload.at("/producers/rate").asDouble()).isCloseTo(12 / 4.0, withinPercentage(10));
        assertThat(workload.at("/records/size").asInt()).isEqualTo(100);
        assertThat(workload.get("producers").has("transaction")).isTrue();
        assertThat(yaml).contains("markers (25% of the offsets) and aborted records (37.5%)");
    }

    @Test
    void anOpenTransactionDoesNotHideTheRecordsBehindIt() throws Exception {
        String topic = kafka.newTopic(1);
        try (var open = producer(Map.of("transactional.id", topic));
                var producer = producer(Map.of())) {
            open.initTransactions();
            open.beginTransaction();
            open.send(new ProducerRecord<>(topic, new byte[1])).get();

            assertThat(spec(observe(topic, plaintext(), () -> send(producer, topic, 100, 300))
                                    .printed())
                            .at("/workloads/0/records/size")
                            .asInt())
                    .isEqualTo(300);
            open.abortTransaction();
        }
    }

    @Test
    void likeCompactedTopicsAreOneWorkloadWithKeysAndLargeBatchesAreRead() throws Exception {
        Map<String, String> compact = Map.of("cleanup.policy", "compact");
        List<String> topics = List.of(kafka.newTopic(2, compact), kafka.newTopic(2, compact));
        JsonNode workloads;
        try (var producer = producer(Map.of("batch.size", 900_000, "linger.ms", 2000))) {
            workloads = spec(observe(String.join("|", topics), plaintext(), () -> {
                                for (int i = 0; i < 2000; i++) {
                                    var unused = producer.send(new ProducerRecord<>(
                                            topics.get(i % 2), bytes("key-" + (1000 + i % 100)), new byte[1000]));
                                }
                                producer.flush();
                            })
                            .printed())
                    .get("workloads");
        }

        assertThat(workloads).hasSize(1);
        assertThat(workloads.at("/0/topic/count").asInt()).isEqualTo(2);
        assertThat(workloads.at("/0/topic/config/cleanup.policy").asText()).isEqualTo("compact");
        assertThat(workloads.at("/0/records/keys/count").asInt()).isEqualTo(100);
        assertThat(workloads.at("/0/records/size").asInt()).isEqualTo(1000);
        assertThat(workloads.at("/0/producers/rate").asDouble()).isCloseTo(500, withinPercentage(10));
    }

    @Test
    void removedRecordsStayInTheRateAndADeletedTopicIsReported() throws Exception {
        String topic = kafka.newTopic(1);
        String deleted = kafka.newTopic(1);
        String yaml;
        try (var producer = producer(Map.of())) {
            yaml = observe(topic + "|" + deleted, plaintext(), () -> {
                        send(producer, topic, 400, 200);
                        kafka.admin
                                .deleteRecords(Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(300)))
                                .all()
                                .get();
                        kafka.admin.deleteTopics(List.of(deleted)).all().get();
                    })
                    .printed();
        }

        assertThat(spec(yaml).at("/workloads/0/producers/rate").asDouble()).isCloseTo(100, withinPercentage(10));
        assertThat(spec(yaml).at("/workloads/0/records/size").asInt()).isEqualTo(200);
        assertThat(yaml).contains("Retention removed some records", "or did not answer: 1 topic.");
    }

    @Test
    void groupsAreFoundByTheirMembersOrByTheirCommits() throws Exception {
        String topic = kafka.newTopic(2);
        TopicPartition first = new TopicPartition(topic, 0);
        String yaml;
        try (var producer = producer(Map.of());
                var member = consumer(topic + "-members");
                var assigned = consumer(topic + "-commits");
                var stopped = consumer(topic + "-stopped")) {
            member.subscribe(List.of(topic));
            await().atMost(Duration.ofMinutes(1)).pollInSameThread().until(() -> {
                member.poll(Duration.ofMillis(50));
                return !member.assignment().isEmpty();
            });
            stopped.commitSync(Map.of(first, new OffsetAndMetadata(0)));
            assigned.commitSync(Map.of(first, new OffsetAndMetadata(0)));
            yaml = observe(topic, plaintext(), () -> {
                        send(producer, topic, 100, 100);
                        assigned.commitSync(Map.of(first, new OffsetAndMetadata(1)));
                    })
                    .printed();
        }

        assertThat(spec(yaml).at("/workloads/0/consumers")).hasToString("{\"groups\":2,\"perGroup\":1}");
    }

    @Test
    void aGroupThatStopsAndPartitionsThatAreAddedMeanwhileStillCount() throws Exception {
        String topic = kafka.newTopic(1);
        String yaml;
        try (var member = consumer(topic + "-stops")) {
            member.subscribe(List.of(topic));
            await().atMost(Duration.ofMinutes(1)).pollInSameThread().until(() -> {
                member.poll(Duration.ofMillis(50));
                return !member.assignment().isEmpty();
            });
            yaml = observe(topic, plaintext(), () -> {
                        member.unsubscribe();
                        kafka.admin
                                .createPartitions(Map.of(topic, NewPartitions.increaseTo(2)))
                                .all()
                                .get();
                        try (var producer = producer(Map.of("retry.backoff.ms", 10))) {
                            for (int i = 0; i < 400; i++) {
                                var unused = producer.send(new ProducerRecord<>(topic, i % 2, null, new byte[100]));
                            }
                        }
                    })
                    .printed();
        }
        assertThat(spec(yaml).at("/workloads/0/consumers/groups").asInt()).isEqualTo(1);
        assertThat(spec(yaml).at("/workloads/0/topic/partitions").asInt()).isEqualTo(2);
        assertThat(spec(yaml).at("/workloads/0/producers/rate").asDouble()).isCloseTo(100, withinPercentage(10));
    }

    @Test
    void rareRecordsThatAreLargerThanAFetchCountInTheSizes() throws Exception {
        String topic = kafka.newTopic(1);
        String yaml;
        try (var producer = producer(Map.of())) {
            yaml = observe(topic, plaintext(), () -> {
                        for (int i = 0; i < 6400; i++) {
                            var unused =
                                    producer.send(new ProducerRecord<>(topic, new byte[i % 100 == 50 ? 300_000 : 200]));
                        }
                        producer.flush();
                    })
                    .printed();
        }
        assertThat(spec(yaml).at("/workloads/0/records/sizes"))
                .hasToString("[{\"size\":200,\"weight\":9900},{\"size\":300000,\"weight\":100}]");
    }

    @Test
    void withoutReadItFallsBackOnTheLogsAndWithoutThoseOnAGuess() throws Exception {
        String topic = kafka.newTopic(1);
        allowDescribe(ResourceType.TOPIC, topic);
        List<String> limited = login("limited", "limited-MARKER");
        try (var producer = producer(Map.of())) {
            Cli blind = observe(topic, limited, () -> send(producer, topic, 400, 500));

            assertThat(spec(blind.printed()).at("/workloads/0/producers/rate").asDouble())
                    .isCloseTo(100, withinPercentage(10));
            assertThat(blind.err()).contains("lacks Read", "DescribeConfigs", "Some groups may be missing");
            assertThat(blind.out()).contains("lacks Read", "only a default");

            AclBinding onCluster = allowDescribe(ResourceType.CLUSTER, "kafka-cluster");
            try {
                String yaml = observe(topic, limited, () -> send(producer, topic, 400, 500))
                        .printed();

                assertThat(spec(yaml).at("/workloads/0/records/size").asInt()).isCloseTo(500, withinPercentage(5));
                assertThat(yaml).contains("lacks Read", "the growth of the logs");
            } finally {
                kafka.admin.deleteAcls(List.of(onCluster.toFilter())).all().get();
            }
        }
    }

    @Test
    void whatStopsItIsExplained() throws Exception {
        String idle = kafka.newTopic(1);

        assertThat(call(plaintext(), "--topics", "absent").refusal()).contains("--topics absent matches none");
        assertThat(call(plaintext(), "--topics", "*").refusal()).contains("not a regular expression");
        assertThat(call(plaintext(), "--observe", "60").refusal()).contains("must be a duration");
        assertThat(call(List.of()).refusal()).contains("needs --bootstrap-server");
        assertThat(call(List.of("--bootstrap-server", "no port")).refusal()).contains("--bootstrap-server");
        assertStopped(call(plaintext(), "--topics", idle, "--observe", "1s"), "No record was written");
        assertStopped(call(login("limited", "wrong-MARKER")), "AuthenticationFailed: The broker refused the login");
        assertStopped(call(List.of("--bootstrap-server", kafka.address(TestKafka.Listener.TLS))), "speaks TLS");
        assertThat(kafka.named("absent")).isEmpty();
    }

    private static void assertStopped(Cli call, String why) {
        assertThat(call.code()).as(call.err()).isEqualTo(3);
        assertThat(call.out()).isEmpty();
        assertThat(call.err()).contains(why).doesNotContain("MARKER");
    }

    private static Cli call(List<String> connection, String... more) {
        return Cli.call(arguments(connection, more).toArray());
    }

    private static List<String> arguments(List<String> connection, String... more) {
        return Stream.of(List.of("import", "cluster"), connection, List.of(more))
                .flatMap(List::stream)
                .toList();
    }

    private static Cli observe(String topics, List<String> connection, Traffic traffic) throws Exception {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        CompletableFuture<Integer> code = CompletableFuture.supplyAsync(
                () -> Main.execute(
                        new PrintWriter(out),
                        new PrintWriter(err),
                        arguments(connection, "--topics", topics, "--observe", "4s")
                                .toArray(String[]::new)),
                task -> new Thread(task).start());
        await().atMost(Duration.ofMinutes(1))
                .until(() -> code.isDone() || err.toString().contains("Watching"));
        traffic.write();
        return new Cli(code.get(), out.toString(), err.toString());
    }

    private List<String> plaintext() {
        return List.of("--bootstrap-server", kafka.address());
    }

    private List<String> login(String user, String password) throws Exception {
        Path file = Files.writeString(folder.resolve("client.properties"), """
            bootstrap.servers=%s
            group.id=from-the-file
            enable.auto.commit=true
            security.protocol=SASL_PLAINTEXT
            sasl.mechanism=PLAIN
            sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username="%s" password="%s";
            """.formatted(
                        kafka.address(TestKafka.Listener.SASL), user, password));
        return List.of("--command-config", file.toString());
    }

    private AclBinding allowDescribe(ResourceType type, String name) throws Exception {
        AclBinding acl = new AclBinding(
                new ResourcePattern(type, name, PatternType.LITERAL),
                new AccessControlEntry("User:limited", "*", AclOperation.DESCRIBE, AclPermissionType.ALLOW));
        kafka.admin.createAcls(List.of(acl)).all().get();
        await().until(() ->
                !kafka.admin.describeAcls(acl.toFilter()).values().get().isEmpty());
        return acl;
    }

    private List<Object> topicsAndGroups() throws Exception {
        return List.of(
                kafka.admin.listTopics().names().get().stream()
                        .filter(name -> !name.startsWith("marker-"))
                        .sorted()
                        .toList(),
                kafka.admin.listGroups().all().get().stream()
                        .map(GroupListing::groupId)
                        .sorted()
                        .toList());
    }

    private KafkaProducer<byte[], byte[]> producer(Map<String, Object> own) {
        Map<String, Object> settings = new HashMap<>(own);
        settings.put("bootstrap.servers", kafka.address());
        return new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    }

    private KafkaConsumer<byte[], byte[]> consumer(String group) {
        return new KafkaConsumer<>(
                Map.of("bootstrap.servers", kafka.address(), "group.id", group, "enable.auto.commit", false),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer());
    }

    private static void send(KafkaProducer<byte[], byte[]> producer, String topic, int records, int size) {
        byte[] value = new byte[size];
        new Random(1).nextBytes(value);
        for (int i = 0; i < records; i++) {
            var unused = producer.send(new ProducerRecord<>(topic, value));
        }
        producer.flush();
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }
}
