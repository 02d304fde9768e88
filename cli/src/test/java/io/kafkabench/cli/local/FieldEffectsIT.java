package io.kafkabench.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.kafkabench.api.results.Consume;
import io.kafkabench.api.results.Cost;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.cli.html.HtmlReport;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.KafkaLog;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.requests.CreateTopicsRequest;
import org.apache.kafka.common.requests.FetchRequest;
import org.apache.kafka.common.requests.ProduceRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks the effect of each workload field in Kafka itself: in its log, its metadata, or the requests it receives. */
class FieldEffectsIT {
    private static final long MILLI = 1_000_000;

    private final TestKafka kafka = TestKafka.get();

    /** Runs the spec on a new topic with one partition, and returns the topic's records. */
    private List<ConsumerRecord<byte[], byte[]>> written(String engine, String spec) throws Exception {
        String topic = kafka.newTopic(1);
        new TestRun("engine: %s, topic: {existing: [%s]}, consumers: {groups: 0}, %s".formatted(engine, topic, spec))
                .passed();
        return kafka.log(topic);
    }

    private static List<String> bodies(List<ConsumerRecord<byte[], byte[]>> records) {
        return records.stream()
                .map(record -> HexFormat.of().formatHex(record.value(), 20, record.value().length))
                .toList();
    }

    @EachEngine
    void topicFieldsShapeTheTopics(String engine) throws Exception {
        BenchmarkStatus status = new TestRun(
                        "engine: %s, kafka: {namePrefix: shaped.}, topic: {count: 2, partitions: 3, replicationFactor: 1, config: {retention.ms: 7654321}, keep: true}, producers: {rate: 5}"
                                .formatted(engine))
                .status();
        List<String> names = kafka.named("shaped." + status.run().id());
        assertThat(kafka.admin.describeTopics(names).allTopicNames().get().values())
                .extracting(topic -> topic.partitions().size())
                .containsExactly(3, 3);
        assertThat(kafka.admin
                        .describeConfigs(names.stream()
                                .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
                                .toList())
                        .all()
                        .get()
                        .values())
                .extracting(config -> config.get("retention.ms").value())
                .containsOnly("7654321");
        assertThat(new TestRun("engine: %s, topic: {replicationFactor: 2}".formatted(engine))
                        .status()
                        .message())
                .contains("replication factor of 2");
    }

    @EachEngine
    void recordFieldsShapeTheValuesAndKeys(String engine) throws Exception {
        String spec =
                "records: {size: 200, randomPercent: 50, seed: %d, keys: {distribution: Uniform, count: 4}}, producers: {rate: Unlimited, records: 100}";
        var first = written(engine, spec.formatted(1));
        assertThat(bodies(first)).hasSize(100).doesNotHaveDuplicates().allMatch(body -> body.matches("\\w{160}0{200}"));
        assertThat(first.stream().map(record -> new String(record.key(), UTF_8)).distinct())
                .hasSize(4);
        assertThat(bodies(written(engine, spec.formatted(1)))).isEqualTo(bodies(first));
        assertThat(bodies(written(engine, spec.formatted(2)))).doesNotContainAnyElementsOf(bodies(first));
    }

    @EachEngine
    void eachPayloadIsWhatItsNameSays(String engine) throws Exception {
        var records = written(
                engine,
                "records: {size: 300}, producers: {rate: Unlimited, records: 4}, sweep: [{field: records.payload, values: [Zeros, Text, LogLine, Mixed]}]");
        List<String> values = records.stream()
                .map(record -> new String(record.value(), StandardCharsets.ISO_8859_1))
                .toList();
        assertThat(values.subList(0, 4)).allMatch(value -> value.endsWith("\0".repeat(280)));
        assertThat(values.subList(4, 8)).allMatch(value -> value.matches("\\p{XDigit}{40} [a-z. ]+"));
        assertThat(values.subList(8, 12)).allMatch(value -> value.contains(" status="));
        assertThat(values.subList(12, 16))
                .extracting(value -> value.startsWith("{\""), value -> value.contains(" status="))
                .startsWith(tuple(true, false), tuple(false, true), tuple(false, false));
    }

    @EachEngine
    void aLocalRecordFileIsSentLineByLine(String engine, @TempDir Path folder) throws Exception {
        Path file = Files.writeString(folder.resolve("events.txt"), "one\ntwo\n");
        assertThat(written(
                        engine,
                        "records: {file: {path: '%s'}}, producers: {rate: Unlimited, records: 3}".formatted(file)))
                .extracting(record -> new String(record.value(), UTF_8))
                .containsExactly("one", "two", "one");
    }

    @EachEngine
    void timelineFieldsDecideWhenEachRecordIsDue(String engine) throws Exception {
        var records = written(
                engine,
                "workers: {count: 2}, warmup: 2s, producers: {count: 4, rate: 20, burst: {rate: 200, duration: 500ms, period: 2s}}, phases: [{name: a, duration: 2s}, {name: b, duration: 1s, rate: 40}]");
        Map<Long, Long> byHalfSecond = records.stream()
                .filter(record -> KafkaLog.due(record) >= 0)
                .collect(Collectors.groupingBy(
                        record -> KafkaLog.due(record) / (500 * MILLI), TreeMap::new, Collectors.counting()));
        assertThat(byHalfSecond.values()).containsExactly(100L, 10L, 10L, 10L, 100L, 20L);
        assertThat(records.stream().mapToLong(KafkaLog::due).min().orElseThrow())
                .isEqualTo(-2000 * MILLI);
        assertThat(records.stream().map(KafkaLog::producer).distinct()).containsExactlyInAnyOrder(0, 1, 2, 3);
        // By the producers' wall clock, the last record went out about 3 seconds after the window opened.
        LongSummaryStatistics sent = records.stream()
                .filter(record -> KafkaLog.due(record) >= 0)
                .mapToLong(ConsumerRecord::timestamp)
                .summaryStatistics();
        assertThat(sent.getMax() - sent.getMin()).isBetween(2000L, 6000L);
    }

    @EachEngine
    void durationAndRepeatDecideHowMuchIsWritten(String engine) throws Exception {
        assertThat(written(engine, "producers: {rate: 10KiB/s}, duration: 2s, repeat: 2"))
                .hasSize(2 * 2 * 10);
    }

    @EachEngine
    void aBacklogIsWrittenInFull(String engine) throws Exception {
        String topic = kafka.newTopic(1);
        new TestRun(
                        "engine: %s, topic: {existing: [%s]}, sweep: [{field: backlog, values: [{size: 10KiB}, {records: 7}]}]"
                                .formatted(engine, topic))
                .result();
        assertThat(kafka.endOffsets(topic)).isEqualTo(17);
    }

    @EachEngine
    void clientSettingsAndConsumersShowInTheRequests(String engine) throws Exception {
        Set<String> seen = new ConcurrentSkipListSet<>();
        Set<Thread> readers = ConcurrentHashMap.newKeySet();
        String connection = kafka.proxy.connectionWith((request, broker) -> {
            if (request instanceof ProduceRequest produce) {
                seen.add("acks=" + produce.acks());
            } else if (request instanceof FetchRequest fetch) {
                seen.add("minBytes=" + fetch.minBytes());
                readers.add(Thread.currentThread());
            }
            return broker.answer();
        });
        new TestRun(connection
                        + "engine: %s, topic: {partitions: 3}, producers: {rate: 5, config: {acks: 1}}, consumers: {groups: 2, perGroup: 3, config: {fetch.min.bytes: 7}}"
                                .formatted(engine))
                .passed();
        assertThat(seen).containsExactly("acks=1", "minBytes=7");
        assertThat(readers).as("the proxy has a thread for each connection").hasSize(6);
    }

    @EachEngine
    void backpressureHoldsTheLogToWhatTheConsumersCanTake(String engine) throws Exception {
        String topic = kafka.newTopic(1);
        new TestRun(
                        "engine: %s, topic: {existing: [%s]}, producers: {backpressure: {maxLag: 100, resumeLag: 1}}, consumers: {processingTime: 40ms}, duration: 3s"
                                .formatted(engine, topic))
                .passed();
        assertThat(kafka.endOffsets(topic))
                .as("lag cannot fall to resumeLag within the window, and a few are read before the pause")
                .isBetween(100L, 140L);
    }

    @EachEngine
    void processingTimeAndDrainTimeoutDecideHowLongTheDrainTakes(String engine) {
        String spec =
                "engine: %s, warmup: 1s, producers: {rate: 100}, consumers: {processingTime: 50ms}, drainTimeout: %s";
        TestRun patient = new TestRun(spec.formatted(engine, "1m"));
        BenchmarkStatus status = patient.status();
        assertThat(Duration.between(
                        status.results().window().startTime(), status.run().completionTime()))
                .isGreaterThan(Duration.ofMillis(4900));
        assertThat(status.results().delivery().unread()).isZero();
        assertThat(patient.reasons()).contains("WorkersStarting", "WarmingUp", "Measuring", "Draining");
        assertThat(new TestRun(spec.formatted(engine, "1s"))
                        .status()
                        .results()
                        .delivery()
                        .unread())
                .isGreaterThan(30);
    }

    @EachEngine
    void aReadFromLatestSkipsWhatWasThere(String engine) throws Exception {
        String topic = kafka.newTopic(1);
        try (var producer = kafka.producer()) {
            producer.send(new ProducerRecord<>(topic, new byte[1])).get();
            TestRun run = new TestRun(
                    "engine: %s, topic: {existing: [%s]}, producers: {count: 0}, consumers: {startFrom: Latest}, duration: 6s, cost: {perHour: 0.5, currency: EUR}"
                            .formatted(engine, topic));
            Results results = run.midWindow(now -> producer.send(new ProducerRecord<>(topic, new byte[7]))
                            .get())
                    .passed();
            assertThat(results.consume())
                    .extracting(Consume::records, Consume::bytes)
                    .containsExactly(1L, 7L);
            assertThat(results.cost())
                    .extracting(Cost::recordsPerSecondPerHourlyCost, Cost::perGiB, Cost::currency)
                    .containsExactly(0.33, null, "EUR");
        }
    }

    @EachEngine
    void aSearchWritesAtTheRatesThatItTries(String engine) throws Exception {
        String topic = kafka.newTopic(1);
        BenchmarkStatus status = new TestRun(
                        "engine: %s, topic: {existing: [%s]}, consumers: {groups: 0}, duration: 4s, search: {minRate: 1, maxRate: 4, precisionPercent: 50}, thresholds: ['produce.records <= 8']"
                                .formatted(engine, topic))
                .status();
        assertThat(status.capacity().recordsPerSecond()).isBetween(1.0, 2.0);
        assertThat(status.capacity().firstFailingRate() / status.capacity().recordsPerSecond())
                .isBetween(1.05, 1.5);
        assertThat(kafka.endOffsets(topic))
                .isEqualTo(status.steps().stream()
                        .mapToLong(step -> (long) Math.ceil(
                                4 * Double.parseDouble(step.parameters().get("producers.rate"))))
                        .sum());
    }

    @Test
    void aTopicThatIsTooLargeForOneRequestIsCreatedInTwo() throws Exception {
        String connection =
                kafka.proxy.connectionWith((request, broker) -> request instanceof CreateTopicsRequest create
                                && create.data().topics().iterator().next().numPartitions() > 4
                        ? request.getErrorResponse(
                                0, new PolicyViolationException("Unable to perform excessively large batch operation."))
                        : broker.answer());
        assertThat(new TestRun(connection + "topic: {partitions: 7}").step().partitions())
                .hasSize(7);
    }

    /** From 100 to 900 records a second in 4 seconds, the mean rates of the seconds are 200, 400, 600 and 800. */
    @EachEngine
    void aRampSendsTheRecordsOfAStraightLine(String engine) throws Exception {
        var records = written(
                engine,
                "workers: {count: 2}, producers: {count: 3}, phases: [{name: up, duration: 4s, rate: 100, rampTo: 900}]");

        assertThat(records.stream()
                        .collect(Collectors.groupingBy(
                                record -> KafkaLog.due(record) / (1000 * MILLI), TreeMap::new, Collectors.counting()))
                        .values())
                .zipSatisfy(
                        List.of(200L, 400L, 600L, 800L),
                        (sent, planned) -> assertThat(sent).isCloseTo(planned, within(1L)));
        assertThat(records).hasSize(2000);
    }

    @Test
    void aThresholdOnAPhaseIsAboutThatPhaseAlone() {
        RunResult result = new TestRun(
                        "phases: [{name: up, duration: 2s, rate: 100, rampTo: 300}, {name: v1.2-low, duration: 1s, rate: 50}], repeat: 2,"
                                + " thresholds: [phases.up.produce.records == 400, phases.v1.2-low.consume.records == 50, produce.records == 450]")
                .result();

        assertThat(result.status().phase()).as(result.status().message()).isEqualTo(Phase.Passed);
        assertThat(result.status().thresholds())
                .extracting(ThresholdResult::measured)
                .startsWith(400.0, 50.0, 450.0);
        assertThat(HtmlReport.render(result)).contains("Latency against rate, up");
    }
}
