package io.kafkabench.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.html.HtmlReport;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks mixes, headers, keys and samples against what a plain KafkaConsumer finds in the log. */
class RealRecordsIT {
    private final TestKafka kafka = TestKafka.get();

    private static int bytes(ConsumerRecord<byte[], byte[]> record) {
        return Math.max(0, record.serializedKeySize())
                + Math.max(0, record.serializedValueSize())
                + ownHeaders(record)
                        .mapToInt(header -> header.key().getBytes(UTF_8).length
                                + (header.value() == null ? 0 : header.value().length))
                        .sum();
    }

    private static Stream<Header> ownHeaders(ConsumerRecord<byte[], byte[]> record) {
        return Arrays.stream(record.headers().toArray())
                .filter(header -> !header.key().equals("kafkabench"));
    }

    private static String content(ConsumerRecord<byte[], byte[]> record) {
        return Arrays.toString(record.key())
                + Arrays.toString(record.value())
                + ownHeaders(record)
                        .map(header -> header.key() + Arrays.toString(header.value()))
                        .toList();
    }

    private static void assertHashedAsKafkaDoes(List<ConsumerRecord<byte[], byte[]>> log, int partitions) {
        assertThat(log)
                .filteredOn(record -> record.key() != null)
                .isNotEmpty()
                .allMatch(
                        record -> record.partition() == (Utils.murmur2(record.key()) & Integer.MAX_VALUE) % partitions);
    }

    @ParameterizedTest
    @CsvSource({"Client, none", "Batch, none", "Batch, zstd"})
    void aByteRateCountsSizesKeysAndHeaders(String engine, String codec) throws Exception {
        String topic = kafka.newTopic(3);
        // The mean record has (9 x 10 + 2,000) / 10 + 36 + 14 + 66 = 325 bytes.
        Results results = new TestRun("""
                        engine: %s, topic: {existing: [%s]}, producers: {rate: 65kB/s, config: {compression.type: %s}},
                        records: {sizes: [{size: 10, weight: 9}, {size: 2kB}], payload: Json, keys: {distribution: Zipf, size: 36},
                          headers: [{name: source, value: checkout}, {name: traceparent, size: 55}]}""".formatted(engine, topic, codec)).passed();
        List<ConsumerRecord<byte[], byte[]>> log = kafka.log(topic);

        assertThat(log.stream()
                        .collect(Collectors.groupingBy(ConsumerRecord::serializedValueSize, Collectors.counting())))
                .isEqualTo(Map.of(10, 180L, 2000, 20L));
        assertThat(List.of(
                        results.produce().bytes(),
                        results.consume().bytes(),
                        log.stream().mapToLong(RealRecordsIT::bytes).sum()))
                .containsOnly(65_000L);
        assertThat(log).allSatisfy(record -> {
            assertThat(Documents.JSON.readTree(record.value()).isObject()).isTrue();
            assertThat(record.key()).hasSize(36);
            assertThat(record.headers().lastHeader("source").value()).asString().isEqualTo("checkout");
        });
        assertThat(log.stream()
                        .map(record -> new String(
                                record.headers().lastHeader("traceparent").value(), UTF_8)))
                .doesNotHaveDuplicates()
                .allMatch(value -> value.matches("[0-9a-f]{55}"));
        assertHashedAsKafkaDoes(log, 3);
    }

    @EachEngine
    void recordsOfOneSizeCountTheirKeysAndHeadersToo(String engine) throws Exception {
        String topic = kafka.newTopic(7);
        Results results = new TestRun(
                        "engine: " + engine + ", topic: {existing: [" + topic
                                + "]}, workers: {count: 2}, producers: {rate: Unlimited, records: 5000}, records: {size: 50, keys: {distribution: RoundRobin, count: 100, size: 20}, headers: [{name: é, size: 8}]}")
                .passed();
        List<ConsumerRecord<byte[], byte[]>> log = kafka.log(topic);

        assertHashedAsKafkaDoes(log, 7);
        assertThat(log.stream()
                        .collect(Collectors.groupingBy(record -> ByteBuffer.wrap(record.key()), Collectors.counting()))
                        .values())
                .hasSize(100)
                .containsOnly(50L);
        assertThat(results.delivery()).isEqualTo(new Delivery(1.0, 0L, 0, 0L, 0, null));
        assertThat(List.of(results.produce().bytes(), results.consume().bytes()))
                .containsOnly(5000L * 80);
    }

    @Test
    void aLocalSchemaFileIsSentAsPlainAvro(@TempDir Path folder) throws Exception {
        String text =
                "{\"type\": \"record\", \"name\": \"Node\", \"fields\": [\n  {\"name\": \"next\", \"type\": [\"null\", \"Node\"]}]}";
        Path schema = Files.writeString(folder.resolve("node.avsc"), text);
        String topic = kafka.newTopic(1);
        String spec = "topic: {existing: [%s]}, producers: {rate: 200}, records: {avro: {path: '%s', maxDepth: 2}}"
                .formatted(topic, schema);
        new TestRun(spec).passed();
        // A value is the index of the union's branch, doubled, once for each level.
        assertThat(kafka.log(topic).stream()
                        .map(record -> HexFormat.of().formatHex(record.value()))
                        .distinct())
                .containsExactlyInAnyOrder("00", "0200");

        Files.writeString(schema, text.replace("null", "nil"));
        assertThatThrownBy(new TestRun(spec)::result)
                .hasMessageContainingAll("spec.records.avro: " + schema, "line 2, column 3, in the field next", "nil");
    }

    /** Writes 100 records, some without a key or a value, and then an aborted transaction. */
    private String production() throws Exception {
        String topic = kafka.newTopic(2);
        try (var producer = new KafkaProducer<>(
                Map.<String, Object>of("bootstrap.servers", kafka.address(), "transactional.id", topic),
                new ByteArraySerializer(),
                new ByteArraySerializer())) {
            producer.initTransactions();
            producer.beginTransaction();
            for (int i = 0; i < 100; i++) {
                var unused = producer.send(new ProducerRecord<>(
                        topic,
                        null,
                        i % 10 == 0 ? null : ("MARKER-key" + i).getBytes(UTF_8),
                        i % 10 == 1 ? null : "MARKER".repeat(i).getBytes(UTF_8),
                        List.of(
                                new RecordHeader("MARKER", i % 3 == 0 ? null : new byte[i]),
                                new RecordHeader("kafkabench", new byte[20]))));
            }
            producer.commitTransaction();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(topic, "aborted".getBytes(UTF_8)))
                    .get();
            producer.abortTransaction();
        }
        return topic;
    }

    @EachEngine
    void aSampleIsReplayedWholeAndShownNowhere(String engine) throws Exception {
        String source = production();
        String target = kafka.newTopic(5);
        RunResult run = new TestRun(
                        "engine: %s, topic: {existing: [%s]}, records: {sample: {topic: %s}}, producers: {rate: 200, config: {compression.type: lz4}}"
                                .formatted(engine, target, source))
                .result();
        List<ConsumerRecord<byte[], byte[]>> original = kafka.log(source);
        List<ConsumerRecord<byte[], byte[]>> replayed = kafka.log(target);

        TestRun.assertEnded(run.status(), Phase.Passed, "ThresholdsMet");
        assertThat(replayed.stream().map(RealRecordsIT::content))
                .containsExactlyInAnyOrderElementsOf(Stream.of(original, original)
                        .flatMap(List::stream)
                        .map(RealRecordsIT::content)
                        .toList());
        assertThat(List.of(
                        run.status().results().produce().bytes(),
                        run.status().results().consume().bytes()))
                .containsOnly(
                        2 * original.stream().mapToLong(RealRecordsIT::bytes).sum());
        assertHashedAsKafkaDoes(replayed, 5);
        assertThat(TestRun.warning(run.status(), "RecordsRepeat")).contains("100 records");
        assertThat(HtmlReport.render(run)).doesNotContain("MARKER");
    }

    @Test
    void aSampleIsReadOnceWithinItsBoundsAndJoinsNoGroup() throws Exception {
        String source = kafka.newTopic(1);
        try (var producer = kafka.producer()) {
            for (int i = 0; i < 100; i++) {
                var unused = producer.send(new ProducerRecord<>(
                        source, ByteBuffer.allocate(1000).putInt(i).array()));
            }
        }
        List<ApiKeys> requests = new CopyOnWriteArrayList<>();
        String elsewhere = kafka.proxy.connectionWith((request, broker) -> {
            requests.add(request.apiKey());
            return broker.answer();
        });
        String latest = kafka.newTopic(1);
        String spec =
                "topic: {existing: [%s]}, consumers: {groups: 0}, producers: {rate: 100}, records: {sample: {%s topic: "
                        + source + ", %s}}";
        new TestRun(spec.formatted(latest, elsewhere, "records: 10") + ", repeat: 2")
                .beforeStart(status ->
                        kafka.admin.deleteTopics(List.of(source)).all().get())
                .passed();

        assertThat(kafka.log(latest).stream()
                        .map(record -> ByteBuffer.wrap(record.value()).getInt())
                        .distinct())
                .containsExactlyInAnyOrder(90, 91, 92, 93, 94, 95, 96, 97, 98, 99);
        assertThat(requests)
                .contains(ApiKeys.FETCH)
                .doesNotContain(ApiKeys.FIND_COORDINATOR, ApiKeys.JOIN_GROUP, ApiKeys.OFFSET_COMMIT, ApiKeys.PRODUCE);

        String bounded = kafka.newTopic(1);
        new TestRun(spec.replace(source, latest).formatted(bounded, "", "maxBytes: 5500")).passed();
        assertThat(kafka.log(bounded).stream().map(RealRecordsIT::content).distinct())
                .hasSize(5);
    }

    @Test
    void aSampleThatDoesNotFitKeepsTheMixOfSizesAndTheLatestRecords() throws Exception {
        String source = kafka.newTopic(2);
        try (var producer = kafka.producer()) {
            for (int i = 0; i < 2000; i++) {
                var unused = producer.send(new ProducerRecord<>(
                        source,
                        i % 2,
                        null,
                        ByteBuffer.allocate(i % 2 == 0 ? 200 : 5000).putInt(i).array()));
            }
        }
        String target = kafka.newTopic(1);
        new TestRun(
                        "topic: {existing: [%s]}, consumers: {groups: 0}, producers: {rate: 400}, records: {sample: {topic: %s, maxBytes: 533000}}"
                                .formatted(target, source))
                .passed();

        // A small and a large record take 5,328 bytes with their overhead, so the latest 100 pairs would fit.
        List<Integer> sampled = kafka.log(target).stream()
                .map(record -> ByteBuffer.wrap(record.value()).getInt())
                .distinct()
                .sorted()
                .toList();
        assertThat(sampled).hasSizeBetween(170, 200);
        assertThat(sampled)
                .isEqualTo(IntStream.range(2000 - sampled.size(), 2000).boxed().toList());
    }

    @Test
    void aSampleThatCannotBeReadIsAnError() throws Exception {
        String spec = "records: {sample: {topic: %s%s}}";
        String empty = kafka.newTopic(2);
        TestRun.assertEnded(new TestRun(spec.formatted(empty, "")).status(), Phase.Error, "TopicEmpty");
        TestRun.assertEnded(new TestRun(spec.formatted("no-such-sample", "")).status(), Phase.Error, "TopicNotFound");
        BenchmarkStatus forbidden = new TestRun(spec.formatted(
                        empty,
                        ", kafka: {bootstrapServers: '" + kafka.address(TestKafka.Listener.SASL)
                                + "', sasl: {mechanism: PLAIN, username: limited, passwordSecret: {name: s, key: p}}}"))
                .secret("s", Map.of("p", "limited-MARKER"))
                .status();
        TestRun.assertEnded(forbidden, Phase.Error, "NotAuthorized");
        assertThat(forbidden.message()).contains(empty, "records.sample", "Grant Read");
        TestRun.assertEnded(
                new TestRun("topic: {config: {cleanup.policy: compact}}, " + spec.formatted(production(), "")).status(),
                Phase.Error,
                "TopicUnsuitable");
    }
}
