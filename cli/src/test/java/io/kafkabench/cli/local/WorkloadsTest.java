package io.kafkabench.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Consume;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import org.junit.jupiter.api.Test;

class WorkloadsTest {
    private final TestKafka kafka = TestKafka.get();

    @EachEngine
    void anOrdinaryConsumerReadsBackValidJsonOfTheExactSizeUnderEachCodec(String engine) throws Exception {
        String topic = kafka.newTopic(1);
        RunResult run = new TestRun(
                        ("engine: %s, topic: {existing: [%s]}, records: {size: 700, payload: Json, keys: {distribution: RoundRobin, count: 3}}, producers: {rate: Unlimited, records: 600, config: {linger.ms: 100}},"
                                        + " sweep: [{field: producers.config.compression.type, values: [none, gzip, snappy, lz4, zstd]}]")
                                .formatted(engine, topic))
                .result();
        assertThat(run.steps())
                .allSatisfy(
                        step -> assertThat(step.results().consume().records()).isEqualTo(600));
        assertThat(run.steps().get(0).results().produce().compressionRatio()).isEqualTo(1);
        assertThat(run.steps().subList(1, 5))
                .allSatisfy(step ->
                        assertThat(step.results().produce().compressionRatio()).isBetween(2.0, 10.0));
        Produce plain = run.steps().get(0).results().produce();
        assertThat(plain.wireBytesPerSecond() / plain.bytesPerSecond()).isBetween(1.0, 1.1);

        List<ConsumerRecord<byte[], byte[]>> records = kafka.read(topic, 3000);
        assertThat(kafka.endOffsets(topic)).isEqualTo(3000);
        for (ConsumerRecord<byte[], byte[]> record : records) {
            assertThat(record.value()).hasSize(700);
            assertThat(new String(record.key(), UTF_8)).isEqualTo("k000000" + record.offset() % 3);
            assertThat(Long.parseLong(
                            Documents.JSON
                                    .readTree(record.value())
                                    .get("id")
                                    .asText()
                                    .substring(12, 24),
                            16))
                    .isEqualTo(record.offset() % 600);
        }
    }

    @EachEngine
    void recordsFromAFileArriveByteForByte(String engine) throws Exception {
        String topic = kafka.newTopic(1);
        Results results = new TestRun(
                        "engine: %s, topic: {existing: [%s]}, records: {file: {configMap: samples, key: data, delimiter: '||'}}, producers: {rate: Unlimited, records: 4}"
                                .formatted(engine, topic))
                .configMap("samples", Map.of("data", new byte[] {0, -1, '\r', '\n', '|', '|', 'b'}))
                .passed();
        assertThat(kafka.read(topic, 4))
                .extracting(record -> HexFormat.of().formatHex(record.value()))
                .containsExactly("00ff0d0a", "62", "00ff0d0a", "62");
        assertThat(results.consume())
                .extracting(Consume::records, Consume::bytes)
                .containsExactly(4L, 10L);
    }

    @EachEngine
    void aBacklogIsWrittenFirstAndItsDrainIsTheWindow(String engine) {
        TestRun run = new TestRun(
                "engine: %s, records: {size: 10}, backlog: {size: 10kB}, consumers: {groups: 2, perGroup: 1, processingTime: 2ms}, workers: {count: 2}"
                        .formatted(engine));
        Results results = run.passed();
        assertThat(run.reasons()).contains("WritingBacklog");
        assertThat(results.consume().records()).isEqualTo(2000);
        assertThat(results.window().seconds()).as("1,000 records at 2 ms").isGreaterThan(1.99);
        assertThat(results.consume().recordsPerSecond() * results.window().seconds())
                .isCloseTo(2000, withinPercentage(15));
        assertThat(results.lag().drainSeconds()).isCloseTo(results.window().seconds(), within(0.5));
        assertThat(results)
                .extracting(Results::produce, Results::endToEndLatency)
                .containsOnlyNulls();
    }

    @Test
    void producersMayKeepWritingWhileABacklogDrains() {
        Results results = new TestRun(
                        "records: {size: 100}, backlog: {records: 2000, produceWhileDraining: true}, producers: {rate: 100}, consumers: {processingTime: 2ms}, workers: {count: 2}")
                .passed();
        assertThat(results.produce().records()).isGreaterThan(150);
        assertThat(results.consume().records())
                .isEqualTo(2000 + results.produce().records());
        assertThat(results.delivery()).isEqualTo(new Delivery(1.0, 0L, 0, 0L, 0, null));
    }

    @EachEngine
    void aReadOnlyTestReadsWhatOthersWrote(String engine) throws Exception {
        String topic = kafka.newTopic(3);
        String spec = "engine: %s, topic: {existing: [%s]}, producers: {count: 0}, workers: {count: 2}"
                .formatted(engine, topic);
        assertThat(new TestRun(spec).status())
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Error, "TopicEmpty");
        try (var producer = kafka.producer()) {
            IntStream.range(0, 900).forEach(i -> {
                var unused = producer.send(new ProducerRecord<>(topic, i < 50 ? 0 : 1 + i % 2, null, new byte[33]));
            });
        }
        assertThat(new TestRun(spec).passed().consume())
                .extracting(Consume::records, Consume::bytes)
                .containsExactly(900L, 900 * 33L);
        assertThat(new TestRun(spec + ", consumers: {groups: 2, records: 701}")
                        .step()
                        .groups())
                .extracting(group -> group.consume().records())
                .containsExactly(701L, 701L);
        BenchmarkStatus tooFew = new TestRun(spec + ", consumers: {records: 901}").status();
        assertThat(TestRun.warning(tooFew, "FewerRecords"))
                .startsWith("A group read 900 records, where consumers.records is 901");
        assertThat(tooFew.message()).endsWith("but a group found only 900 of the 901 records to read");
    }

    @Test
    void onlyCommittedRecordsCount() throws Exception {
        String topic = kafka.newTopic(2);
        String spec = "topic: {existing: [%s]}, producers: {rate: 200, transaction: {duration: %s}, records: %d}";
        Results results = new TestRun(spec.formatted(topic, "200ms", 400) + ", workers: {count: 2}").passed();
        assertThat(List.of(results.produce().records(), results.consume().records()))
                .containsOnly(400L);
        assertThat(results.commitLatency().p50Ms()).isPositive();

        // Fencing the producer makes the broker abort the open transaction, whose records it had acknowledged.
        BenchmarkStatus fenced = new TestRun(spec.formatted(topic, "1m", 1600))
                .midWindow(now -> kafka.admin
                        .fenceProducers(List.of("kafkabench-" + now.run().id() + "-s0-p0"))
                        .all()
                        .get())
                .status();
        long committed = kafka.log(topic).size() - 400L;
        assertThat(fenced.results().produce())
                .extracting(Produce::records, Produce::failed)
                .containsExactly(committed, 1600 - committed);
        assertThat(fenced.results().produce().failed()).isGreaterThan(150);
        assertThat(fenced.results().consume().records()).isEqualTo(committed);
    }

    @EachEngine
    void zipfKeysLoadOnePartitionMost(String engine) {
        StepResult step = new TestRun(
                        "engine: %s, topic: {partitions: 24}, records: {size: 50, keys: {distribution: Zipf, count: 100}}, producers: {rate: Unlimited, records: 20000}"
                                .formatted(engine))
                .step();
        int hottest = BuiltInPartitioner.partitionForKey("k0000000".getBytes(UTF_8), 24);
        // The first of 100 Zipf keys gets 1 / (1 + 1/2 + ... + 1/100) of the records, which is 19%.
        assertThat(step.partitions().get(hottest).produced())
                .isGreaterThan(3600)
                .isEqualTo(step.partitions().get(hottest).consumed());
        assertThat(step.partitions().stream()
                        .mapToLong(StepResult.PartitionResult::produced)
                        .sum())
                .isEqualTo(20_000);
    }

    @EachEngine
    void aLightLoadWithNoKeysReachesEveryPartition(String engine) {
        assertThat(new TestRun("engine: %s, topic: {partitions: 4}, producers: {rate: 300}".formatted(engine))
                        .step()
                        .partitions())
                .allMatch(partition -> partition.produced() > 0);
    }

    @Test
    void severalTopicsAreReadUnderTheNewGroupProtocol() throws Exception {
        StepResult step = new TestRun(
                        "topic: {count: 5, partitions: 1}, consumers: {config: {group.protocol: consumer}}, workers: {count: 2}")
                .step();
        assertThat(step.partitions())
                .hasSize(5)
                .allMatch(partition -> partition.consumed() > 100 && partition.consumed() == partition.produced());
        assertThat(step.workers()).allMatch(worker -> worker.consumed() > 0);
        assertThat(kafka.named(step.runId())).isEmpty();
    }

    @Test
    void aSettingThatKafkaRefusesInALaterStepIsFoundBeforeTheFirst() {
        RunResult run = new TestRun("sweep: [{field: producers.config.acks, values: [1, most]}]").result();
        assertThat(run.status().message()).contains("Invalid value most for configuration acks");
        assertThat(run.steps()).isEmpty();
    }
}
