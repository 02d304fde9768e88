package io.kafkabench.cli.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.cli.input.YamlDocument;
import io.kafkabench.cli.output.ResourceFormat;
import io.kafkabench.cli.support.Cli;
import io.kafkabench.core.spec.SpecPaths;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportTest {
    private static final Path SOURCES = Path.of("src/test/resources/import");

    @TempDir
    Path folder;

    /** Checks that the printed spec can be planned, and returns its fields by dotted path. */
    private Map<String, String> spec(Cli call) throws IOException {
        String first = call.printed().split("---\n", -1)[0];
        Cli.call(
                        "plan",
                        Files.writeString(
                                folder.resolve("imported.yaml"),
                                first
                                        + "---\nkind: ConfigMap\nmetadata: {name: perf-test-records}\ndata: {events.txt: a}"))
                .printed();
        return SpecPaths.flatten(YamlDocument.parse("out", first).get(0).root().get("spec"));
    }

    private Cli omb(String changes, Charset charset) throws IOException {
        ObjectNode workload =
                (ObjectNode) YamlDocument.parse("w", Files.readString(SOURCES.resolve("omb-workload.yaml")))
                        .get(0)
                        .root();
        workload.setAll((ObjectNode) YamlDocument.value("changes", "{" + changes + "}"));
        return Cli.call(
                "import",
                "omb",
                Files.writeString(
                        folder.resolve("w.yaml"), ResourceFormat.yaml(workload).replace("\n", "\r\n"), charset),
                "--driver",
                SOURCES.resolve("omb-driver.yaml"));
    }

    private static Cli perfTest(String line) {
        return Cli.call((Object[]) ("import perf-test -- " + line).split(" "));
    }

    private static Map<String, String> has(String pairs) {
        return Arrays.stream(pairs.split(" "))
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    }

    @Test
    void openMessagingsCountsPerTopicBecomeTotalsAndItsCredentialsAReference() throws IOException {
        Cli call = omb("", StandardCharsets.UTF_16);
        assertThat(spec(call))
                .containsAllEntriesOf(
                        has(
                                "topic.count=4 topic.partitions=6 topic.replicationFactor=3 topic.config.min.insync.replicas=2 producers.count=8 producers.rate=50000 consumers.groups=2 consumers.perGroup=12"
                                        + " records.randomPercent=50 records.keys.distribution=RoundRobin producers.config.acks=all warmup=1m duration=40m limits.maxBytes=118GiB kafka.configSecret.name=orders-at-peak-client"));
        assertThat(call.out() + call.err()).doesNotContain("MARKER");
        assertThat(call.err())
                .contains(
                        "sasl.jaas.config",
                        "not carried over: surprise",
                        "reset is not honoured",
                        "auto.offset.reset is left out");
    }

    @Test
    void openMessagingsSpecialValuesKeepTheirMeaning() throws IOException {
        assertThat(spec(omb("producerRate: 10000000", UTF_8))).containsEntry("producers.rate", "Unlimited");
        assertThat(spec(omb("producerRate: 0", UTF_8)))
                .containsKey("search.maxRate")
                .doesNotContainKey("producers.rate");
        assertThat(spec(omb("consumerBacklogSizeGB: 100", UTF_8)))
                .containsAllEntriesOf(has("backlog.size=50GiB backlog.produceWhileDraining=true"));
        assertThat(spec(omb("topics: 0, existingTopicList: [a, b], consumerOnly: true", UTF_8)))
                .containsAllEntriesOf(has("topic.existing[1]=b producers.count=0 consumers.perGroup=6"));
        assertThat(omb("topics: 1000000", UTF_8).refusal())
                .contains("spec.topic.count: \"1000000\" must be from 1 to 1,000");
    }

    @Test
    void bothSpellingsOfTheProducerToolGiveOneLoad() throws IOException {
        Map<String, String> old = spec(
                perfTest(
                        "bin/kafka-producer-perf-test.sh --topic t --num-records 5000000 --record-size 100 --throughput 1000 --producer-props bootstrap.servers=k:9092 acks=1 linger.ms=3"));
        assertThat(old)
                .containsAllEntriesOf(
                        has(
                                "kafka.bootstrapServers=k:9092 topic.existing[0]=t producers.records=5000000 producers.rate=1000 producers.config.linger.ms=3 consumers.groups=0 warmup=0s duration=1h40m"))
                .isEqualTo(
                        spec(
                                perfTest(
                                        "--bootstrap-server k:9092 --topic=t --num-records 5000000 --record-size 100 --throughput 1000.0 --command-property acks=1 --command-property linger.ms=3")));
        assertThat(
                        spec(
                                perfTest(
                                        "--topic t --num-records 100 --warmup-records 20 --throughput 10 --payload-file data/events.txt --transactional-id x --key-distribution random --record-key-range 7")))
                .containsAllEntriesOf(
                        has(
                                "producers.records=80 warmup=2s records.file.key=events.txt producers.transaction.duration=3s records.keys.count=7"));
        assertThat(spec(perfTest("--topic t --num-records 1 --record-size 1 --throughput -1")))
                .containsEntry("producers.rate", "Unlimited");
        assertThat(perfTest("--topic t --num-records 1 --record-size 1 --throughput 0")
                        .refusal())
                .contains("at 0 that tool sends nothing");
    }

    @Test
    void bothSpellingsOfTheConsumerToolGiveOneLoad() throws IOException {
        Cli old = perfTest("--broker-list k:9092 --topic t --messages 500 --threads 10");
        assertThat(spec(old))
                .containsAllEntriesOf(has("producers.count=0 consumers.records=500 consumers.config.check.crcs=false"))
                .isEqualTo(spec(perfTest("--bootstrap-server k:9092 --topic t --num-records 500")));
        assertThat(old.err()).contains("not carried over: --threads");
    }

    @Test
    void trogdorsRatesAndCountsKeepTheirMeaning() throws IOException {
        assertThat(spec(Cli.call(
                        "import", "trogdor", SOURCES.resolve("trogdor-produce.json"), "--bootstrap-server", "other:1")))
                .containsAllEntriesOf(
                        has(
                                "kafka.bootstrapServers=other:1 topic.count=6 topic.replicationFactor=3 producers.rate=10 producers.records=600 records.size=512 records.payload=Zeros consumers.groups=0"));
        assertThat(spec(Cli.call("import", "trogdor", SOURCES.resolve("trogdor-consume.json"))))
                .containsAllEntriesOf(
                        has(
                                "topic.existing[1]=in2 consumers.perGroup=4 consumers.records=400 consumers.processingTime=4ms"));
        assertThat(spec(Cli.call(
                        "import",
                        "trogdor",
                        SOURCES.resolve("trogdor-produce.json"),
                        SOURCES.resolve("trogdor-consume.json"))))
                .containsAllEntriesOf(has("topic.count=6 consumers.groups=1 consumers.perGroup=4"));
        assertThat(spec(Cli.call("import", "trogdor", SOURCES.resolve("trogdor-round-trip.json"))))
                .containsAllEntriesOf(has("producers.rate=120 duration=10s records.size=32"))
                .doesNotContainKeys("consumers.groups", "producers.records");
        assertThat(Cli.call(
                                "import",
                                "trogdor",
                                Files.writeString(
                                        folder.resolve("x.json"),
                                        "{\"class\": \"a.ExternalCommandSpec\", \"command\": [\"true\"]}"))
                        .refusal())
                .contains("runs a command, which kafkabench never does");
    }

    @Test
    void kubestonesCountsPerPodBecomeTotals() throws IOException {
        Cli call = Cli.call("import", "kubestone", SOURCES.resolve("kubestone.yaml"));
        assertThat(spec(call))
                .containsAllEntriesOf(
                        has(
                                "kafka.bootstrapServers=a:9092,b:9092 workers.count=3 producers.records=3000 consumers.groups=3 producers.config.acks=1 workers.nodeSelector.pool=load"));
        assertThat(call.out().split("---\n", -1)).hasSize(2);
        assertThat(call.err()).contains("not carried over: zookeepers");
    }

    @Test
    void everyKubestoneDocumentIsImportedOrNamed(@TempDir Path elsewhere) throws IOException {
        String one = Files.readString(SOURCES.resolve("kubestone.yaml"));
        String rest =
                "{kind: KafkaBench, metadata: {name: b, namespace: perf}, spec: {tests: [{name: t, threads: 1, partitions: 1, replication: 1, recordSize: 9, records: 9}]}}\n---\nkind: Service";
        Cli call = Cli.call(
                "import", "kubestone", Files.writeString(elsewhere.resolve("all.yaml"), one + "\n---\n" + rest));
        assertThat(call.printed().split("---\n", -1)).hasSize(3);
        assertThat(call.err()).contains("apply with -n perf", "kind Service is left out");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            kafka-e2e-latency.sh k:9092 probe 5000 all 300 # producers.records=5000 records.size=300 producers.config.acks=all producers.config.linger.ms=0 topic.existing[0]=probe
            kafka-e2e-latency.sh --bootstrap-server k:9092 --topic probe --num-records 50 --producer-acks 1 --record-size 3 # producers.config.acks=1 consumers.config.fetch.max.wait.ms=0
            kafka-run-class kafka.tools.EndToEndLatency k:9092 probe 5000 1 300 /etc/absent.conf # kafka.bootstrapServers=k:9092 kafka.configSecret.name=probe-latency-client
            kafka-run-class.sh org.apache.kafka.clients.tools.ProducerPerformance load 700 200 -1 acks=1 bootstrap.servers=k:9092 # producers.rate=Unlimited producers.records=700 kafka.bootstrapServers=k:9092
            kafka-producer-perf-test.sh --broker-list k:9092 --topics a,b --messages 700 --message-size 200 --threads 2 --compression-codec 2 # producers.count=2 topic.existing[1]=b producers.config.compression.type=snappy
            kubectl exec -n data tools-0 -- bash -c 'bin/kafka-consumer-perf-test.sh --bootstrap-server k:9092 --topic load --messages 700' # producers.count=0 consumers.records=700
            kubectl run kafka-producer-perf-test --rm -it --image=kafka:1 --restart=Never -- bin/kafka-producer-perf-test.sh --topic t --num-records 9 --record-size 8 --throughput 7 # producers.rate=7 records.size=8
            docker run --rm --network host kafka:1 /opt/kafka/bin/kafka-consumer-perf-test.sh --topic producer-events --messages 9 # consumers.records=9
            docker run --entrypoint kafka-consumer-perf-test --rm kafka:1 --topic t --messages 9 # consumers.records=9
            """)
    void aPublishedCommandLineImportsAsWordsOrAsOneString(String line, String expected) throws IOException {
        Cli pasted = Cli.call("import", "perf-test", "--", line);
        assertThat(spec(pasted)).containsAllEntriesOf(has(expected));
        assertThat(pasted.err()).doesNotContain("not carried over");
        assertThat(spec(Cli.call(
                        Stream.concat(Stream.of("import", "perf-test", "--"), ShellWords.commands(line).get(0).stream())
                                .toArray())))
                .isEqualTo(spec(pasted));
    }

    @Test
    void aScriptsLineBreaksVariablesAndPipesAreUnderstood() throws IOException {
        Cli call = Cli.call("import", "perf-test", "--", """
                # Warm the cluster up.
                $ cd /opt && time ./kafka-producer-perf-test.sh --topic "t" \\
                    --num-records=9 --record-size 8 --throughput 7 \\
                    --producer.config /mnt/in-the-pod/client.properties \\
                    --producer-props bootstrap.servers=$BROKERS 'sasl.jaas.config=a.B required password="MARKER";' 2>&1 | tee out.log
                """);
        assertThat(spec(call))
                .containsAllEntriesOf(has("producers.records=9 kafka.configSecret.name=t-produce-client"))
                .doesNotContainKey("kafka.bootstrapServers");
        assertThat(call.err())
                .contains("/mnt/in-the-pod/client.properties is not on this machine", "$BROKERS", "sasl.jaas.config")
                .doesNotContain("MARKER");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            kafka-verifiable-producer.sh --topic t # kafka-verifiable-producer.sh cannot be imported
            kafka-consumer-perf-test.sh --topic $TOPIC --messages 5 # is a variable or a placeholder
            kafka-consumer-perf-test.sh --topic 't --messages 5 # a quote that is never closed
            kafka-consumer-perf-test.sh --topic t --messages 5 000 # "000" belongs to no flag
            kafka-consumer-perf-test.sh --topic t --messages 5; kafka-e2e-latency.sh k:1 t 1 1 1 # Import one command at a time
            """)
    void whatCannotBeImportedIsNamed(String line, String message) {
        assertThat(Cli.call("import", "perf-test", "--", line).refusal()).contains(message);
    }

    @Test
    void aDriversRepeatedKeyTakesItsLastValueAndAForksGroupsAreNamed() throws IOException {
        Path driver = Files.writeString(
                folder.resolve("driver.yaml"),
                "replicationFactor: 1\nreplicationFactor: 2\nconsumerConfig: enable.auto.commit=false\n");
        Cli call = Cli.call("import", "omb", SOURCES.resolve("omb-workload.yaml"), "--driver", driver);
        assertThat(spec(call))
                .containsAllEntriesOf(has("topic.replicationFactor=2 consumers.config.enable.auto.commit=false"));
        assertThat(call.err()).contains("driver.yaml:2: replicationFactor is given twice");
    }

    @Test
    void eachTopicGroupBecomesAWorkload() throws IOException {
        Cli call = omb(
                "topicGroups: [{groupName: small one, topics: 2, partitionsPerTopic: 3, messageSize: 100, producersPerTopic: 2, producerRate: 500, subscriptionsPerTopic: 1, consumerPerSubscription: 1},"
                        + " {topics: 1, partitionsPerTopic: 8, messageSize: 9000, producersPerTopic: 1, producerRate: 20, subscriptionsPerTopic: 0}]",
                UTF_8);

        assertThat(spec(call))
                .containsAllEntriesOf(
                        has(
                                "workloads[0].name=small-one workloads[0].topic.count=2 workloads[0].producers.count=4 workloads[0].producers.rate=500 workloads[0].consumers.perGroup=2"
                                        + " workloads[1].name=group-1 workloads[1].records.size=9000 workloads[1].consumers.groups=0"))
                .doesNotContainKey("topic.partitions");
    }

    @ParameterizedTest
    @CsvSource({"1000, 1, 4, 4", "1000, 10, 16, 16", "500, 20, 1, 1", "1, 10000, 100, 100"})
    void upToAThousandTopicsAndTenThousandPartitionsAreImported(
            int topics, int partitions, int producers, int consumers) throws IOException {
        assertThat(spec(omb(
                        "topics: %d, partitionsPerTopic: %d, producersPerTopic: %d, subscriptionsPerTopic: 3, consumerPerSubscription: %d"
                                .formatted(topics, partitions, producers, consumers),
                        UTF_8)))
                .containsAllEntriesOf(has("topic.partitions=" + partitions + " consumers.groups=3"));
    }

    @Test
    void aTrogdorShareConsumerBecomesAShareGroup() throws IOException {
        Path file = Files.writeString(
                folder.resolve("share.json"),
                "{\"class\": \"org.apache.kafka.trogdor.workload.ShareConsumeBenchSpec\", \"durationMs\": 60000, \"maxMessages\": 9, \"threadsPerWorker\": 5, \"activeTopics\": [\"jobs[1-2]\"]}");

        assertThat(spec(Cli.call("import", "trogdor", file)))
                .containsAllEntriesOf(
                        has(
                                "consumers.type=Share consumers.groups=1 consumers.perGroup=5 consumers.startFrom=Latest topic.existing[1]=jobs2 duration=1m"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
kafka-consumer-perf-test.sh --bootstrap-server k:1 --topic t --messages 700 -fetch-size 50000 # consumers.config.max.partition.fetch.bytes # 50000
kafka-share-consumer-perf-test.sh --bootstrap-server k:1 --topic t --num-records 700 --threads 3 # consumers.type # Share
kafka-consumer-perf-test.sh --bootstrap-server :9092 --topic t --messages 700 | tee out.txt # kafka.bootstrapServers # localhost:9092
""")
    void aLineMeansWhatItDoesInAShellAndInKafkasTool(String line, String field, String value) throws IOException {
        assertThat(spec(Cli.call("import", "perf-test", "--", line))).containsEntry(field, value);
    }

    @Test
    void aDollarQuoteIsReadAsAShellReadsIt() throws IOException {
        Path lines = Files.writeString(folder.resolve("events.txt"), "a\nb");
        assertThat(spec(Cli.call(
                                "import",
                                "perf-test",
                                "--",
                                "kafka-producer-perf-test.sh --bootstrap-server k:1 --topic t --num-records 7 --throughput 5 --payload-file "
                                        + lines + " --payload-delimiter $'\\n'"))
                        .getOrDefault("records.file.delimiter", "\n"))
                .isEqualTo("\n");
    }
}
