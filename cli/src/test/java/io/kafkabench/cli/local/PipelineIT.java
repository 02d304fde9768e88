package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.KafkaLog;
import io.kafkabench.cli.support.KafkaRelease;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.worker.runtime.Waiter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.api.ContextualFixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** Measures a real Kafka Streams application and a real MirrorMaker 2. */
@Isolated
@Tag("full")
class PipelineIT {
    @TempDir
    Path folder;

    private final String input = TestKafka.get().newTopic(2);
    private final String output = TestKafka.get().newTopic(3);
    private KafkaStreams streams;

    PipelineIT() throws Exception {}

    @AfterEach
    void stop() {
        Optional.ofNullable(streams).ifPresent(running -> running.close(Duration.ofSeconds(5)));
    }

    /** Starts an application that gives each record a random key, repartitions it, and then applies {@code rest}. */
    private void startApplication(UnaryOperator<KStream<String, byte[]>> rest) {
        StreamsBuilder builder = new StreamsBuilder();
        rest.apply(builder.stream(input, Consumed.with(Serdes.String(), Serdes.ByteArray()))
                        .selectKey((key, value) -> UUID.randomUUID().toString())
                        .repartition(Repartitioned.with(Serdes.String(), Serdes.ByteArray())
                                .withNumberOfPartitions(3)))
                .to(output, Produced.with(Serdes.String(), Serdes.ByteArray()));
        Properties settings = new Properties();
        settings.putAll(Map.of(
                "application.id",
                input,
                "bootstrap.servers",
                TestKafka.get().address(),
                "state.dir",
                folder.toString(),
                "linger.ms",
                "5",
                "heartbeat.interval.ms",
                "300"));
        streams = new KafkaStreams(builder.build(), settings);
        streams.start();
        await().atMost(Duration.ofMinutes(1)).until(() -> streams.state() == KafkaStreams.State.RUNNING);
    }

    private static KStream<String, byte[]> withoutHeaders(KStream<String, byte[]> records) {
        return records.processValues(() -> new ContextualFixedKeyProcessor<String, byte[], byte[]>() {
            @Override
            public void process(FixedKeyRecord<String, byte[]> record) {
                context().forward(record.withHeaders(new RecordHeaders()));
            }
        });
    }

    private TestRun run(String more) {
        return new TestRun("topic: {existing: [" + input
                + "]}, records: {size: 100}, producers: {rate: 200}, duration: 2s, drainTimeout: 5s, consumers: {source: {topics: ["
                + output + "]}}, " + more);
    }

    /** Of each 10 records the application drops one and doubles two. It replaces the values, so only the header is left. */
    @EachEngine
    void whatAnApplicationDropsAndRepeatsIsCountedExactly(String engine) throws Exception {
        AtomicInteger seen = new AtomicInteger();
        startApplication(records -> records.flatMapValues(value -> {
            int turn = seen.getAndIncrement() % 10;
            return Collections.nCopies(turn == 0 ? 0 : turn <= 2 ? 2 : 1, new byte[] {1});
        }));

        BenchmarkStatus status = run("workers: {count: 2}, engine: " + engine).status();

        TestRun.assertEnded(status, Phase.Failed, "ThresholdsMissed");
        assertThat(status.results().delivery()).isEqualTo(new Delivery(0.9, 40L, 80, null, 0, null));
        assertThat(List.of(status.results().consume().records(), TestKafka.get().endOffsets(output)))
                .containsExactly(360L, 440L);
    }

    @EachEngine
    void latencyIncludesTheApplicationWhichMayWrapTheValue(String engine) {
        startApplication(records -> withoutHeaders(records).mapValues(value -> {
            Waiter.UNSTOPPABLE.pause(Duration.ofMillis(10));
            return ByteBuffer.allocate(value.length + 7).position(7).put(value).array();
        }));

        Results results = run("engine: " + engine).passed();

        assertThat(results.delivery()).isEqualTo(new Delivery(1.0, 0L, 0, null, 0, null));
        assertThat(results.endToEndLatency().maxMs())
                .as("400 records take 4 s, and the last is due after 2 s")
                .isGreaterThan(2000);
    }

    @Test
    void aLossIsCountedWhenKafkasPartitionerPlacesTheInput() {
        AtomicInteger seen = new AtomicInteger();
        startApplication(records -> records.filter((key, value) -> seen.getAndIncrement() % 10 != 0));

        BenchmarkStatus status = new TestRun("topic: {existing: [" + input
                        + "]}, producers: {rate: 200, partitioning: Kafka}, duration: 2s, drainTimeout: 5s, consumers: {source: {topics: ["
                        + output + "]}}")
                .status();

        TestRun.assertEnded(status, Phase.Failed, "ThresholdsMissed");
        assertThat(status.results().delivery()).isEqualTo(new Delivery(0.9, 40L, 0, null, 0, null));
    }

    @Test
    void aPipelineThatStopsIsInconclusiveAndHasLostNothing() {
        startApplication(
                records -> records.filter((key, value) -> ByteBuffer.wrap(value).getLong(12) < 500_000_000));

        BenchmarkStatus status = run("").status();

        TestRun.assertEnded(status, Phase.Inconclusive, "RecordsUnread");
        assertThat(status.results().delivery())
                .extracting(Delivery::lost, Delivery::unread)
                .containsExactly(0L, 300L);
    }

    @Test
    void aReplayReadsWhatWentIntoThePipeline() {
        startApplication(records -> records.flatMapValues(value -> List.of(value, value)));

        BenchmarkStatus status = new TestRun(
                        "duration: 2s, drainTimeout: 2s, workloads: [{name: app, topic: {existing: [" + input
                                + "]}, producers: {rate: 100}, consumers: {source: {topics: [" + output
                                + "]}}}, {name: replay, topic: {of: app}}]")
                .status();

        assertThat(status.workloads())
                .extracting(each -> each.results().delivery().duplicated())
                .containsExactly(200L, 0L);
    }

    @Test
    void whenNoTrackingIdArrivesTheRunSaysWhy() {
        TestRun.assertEnded(
                new TestRun("drainTimeout: 1s, consumers: {source: {topics: [" + output + "]}}").status(),
                Phase.Error,
                "TopicEmpty");
        TestRun.assertEnded(
                new TestRun("consumers: {source: {topics: [no-such-output]}}").status(), Phase.Error, "TopicNotFound");
        startApplication(records -> withoutHeaders(records).mapValues(value -> new byte[50]));

        TestRun.assertEnded(run("").status(), Phase.Error, "TrackingIdMissing");
    }

    @Test
    void aMirrorIsMeasuredAcrossTwoClusters() throws Exception {
        try (EmbeddedKafka standby = EmbeddedKafka.start(
                        new EmbeddedKafka.Options("127.0.0.1", 0, 1, settings -> {}, TestKafka.QUICK_JVM),
                        () -> false);
                Admin admin = Admin.create(Map.of("bootstrap.servers", standby.bootstrapServers()))) {
            Process mirror = startMirror(standby.bootstrapServers());
            try {
                try (var producer = TestKafka.get().producer()) {
                    producer.send(new ProducerRecord<>(input, new byte[9])).get();
                }
                await().atMost(Duration.ofMinutes(2))
                        .until(() -> admin.listTopics().names().get().contains("main." + input)
                                && KafkaLog.read(standby.bootstrapServers(), "main." + input)
                                                .size()
                                        == 1);

                RunResult result = new TestRun("topic: {existing: [" + input
                                + "]}, producers: {rate: 300}, duration: 2s, sweep: [{field: engine, values: [Client, Batch]}],"
                                + " consumers: {source: {topics: [main." + input + "], kafka: {bootstrapServers: '"
                                + standby.bootstrapServers() + "'}}}")
                        .result();

                TestRun.assertEnded(result.status(), Phase.Passed, "ThresholdsMet");
                assertThat(result.steps())
                        .hasSize(2)
                        .allSatisfy(step -> assertThat(List.of(
                                        step.results().consume().records(),
                                        step.results().delivery().lost()))
                                .containsExactly(600L, 0L));
                assertThat(KafkaLog.read(standby.bootstrapServers(), "main." + input))
                        .hasSize(1201);
            } finally {
                mirror.destroyForcibly().onExit().join();
            }
        }
    }

    private Process startMirror(String target) throws Exception {
        Path settings = Files.writeString(
                folder.resolve("mm2.properties"), """
                clusters=main,standby
                main.bootstrap.servers=%s
                standby.bootstrap.servers=%s
                main->standby.enabled=true
                main->standby.topics=%s
                plugin.discovery=service_load
                emit.heartbeats.enabled=false
                emit.checkpoints.enabled=false
                sync.topic.acls.enabled=false
                replication.factor=1
                offset-syncs.topic.replication.factor=1
                config.storage.replication.factor=1
                offset.storage.replication.factor=1
                offset.storage.partitions=1
                status.storage.replication.factor=1
                status.storage.partitions=1
                """.formatted(TestKafka.get().address(), target, input));
        return new ProcessBuilder(
                        ProcessHandle.current().info().command().orElseThrow(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        KafkaRelease.classpath(folder, "connect-mirror", "4.3.1"),
                        "org.apache.kafka.connect.mirror.MirrorMaker",
                        settings.toString())
                .redirectErrorStream(true)
                .redirectOutput(Path.of("target/mirror-maker.log").toFile())
                .start();
    }
}
