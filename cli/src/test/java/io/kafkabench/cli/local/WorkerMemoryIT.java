package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.cli.support.WorkerProcesses;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs workers as processes, with the same heap and direct memory that users' workers get. */
@Tag("full")
class WorkerMemoryIT {
    private static final String COMPRESSIBLE =
            "records: {size: 900KiB, payload: Zeros}, producers: {config: {compression.type: zstd}}, backlog: {records: 600}";

    private final TestKafka kafka = TestKafka.get();

    @EachEngine
    void recordsThatCompressAThousandfoldFitWhoeverWroteThem(String engine) throws Exception {
        String topic = "engine: %s, topic: {existing: [%s]}, ".formatted(engine, kafka.newTopic(1));
        assertThat(new TestRun(topic + COMPRESSIBLE)
                        .inProcesses()
                        .passed()
                        .consume()
                        .records())
                .isEqualTo(600);
        assertThat(new TestRun(topic + "producers: {count: 0}")
                        .inProcesses()
                        .passed()
                        .consume()
                        .bytes())
                .isEqualTo(600 * 900 * 1024L);
    }

    @Test
    void aCompressedBatchLargerThanTheHeapCanBeRead() throws Exception {
        String topic = kafka.newTopic(1);
        try (var producer = new KafkaProducer<>(
                Map.<String, Object>of(
                        "bootstrap.servers",
                        kafka.address(),
                        "compression.type",
                        "zstd",
                        "batch.size",
                        1 << 29,
                        "buffer.memory",
                        1L << 29,
                        "linger.ms",
                        60_000),
                new ByteArraySerializer(),
                new ByteArraySerializer())) {
            IntStream.range(0, 4000).forEach(i -> {
                var unused = producer.send(new ProducerRecord<>(topic, new byte[100_000 + i]));
            });
        }
        assertThat(new TestRun("engine: Batch, topic: {existing: [%s]}, producers: {count: 0}".formatted(topic))
                        .inProcesses()
                        .passed()
                        .consume()
                        .bytes())
                .isEqualTo(4000 * 100_000L + 3999 * 4000 / 2);
    }

    @EachEngine
    void fullBuffersAndLargeFetchesFit(String engine) {
        assertThat(new TestRun(
                                "engine: %s, topic: {partitions: 8}, records: {size: 10KiB}, backlog: {size: 400MB}, producers: {count: 2}, consumers: {config: {max.partition.fetch.bytes: 10000000}}"
                                        .formatted(engine))
                        .inProcesses()
                        .passed()
                        .delivery()
                        .ratio())
                .isEqualTo(1);
    }

    @Test
    void fiftyLightWorkloadsFitWhileKafkaIsFrozenForTheirWholeWindow() throws Exception {
        try (EmbeddedKafka own = EmbeddedKafka.start(EmbeddedKafka.Options.of("127.0.0.1", 0, 1), () -> false)) {
            long broker = own.brokers().get(0).process().pid();
            String workloads = IntStream.range(0, 50)
                    .mapToObj(i -> "{name: w" + i + ", producers: {rate: 10}}")
                    .collect(Collectors.joining(", ", "duration: 8s, workloads: [", "]"));
            BenchmarkStatus status = new TestRun(TestRun.on(own) + workloads)
                    .inProcesses()
                    .meanwhile(now -> {
                        TestRun.signal("STOP", broker);
                        try {
                            Thread.sleep(9000);
                        } finally {
                            TestRun.signal("CONT", broker);
                        }
                    })
                    .status();
            assertThat(status.results().consume().records())
                    .as(status.message())
                    .isEqualTo(50 * 10 * 8);
            assertThat(status.results().ackLatency().maxMs()).isGreaterThan(7000);
        }
    }

    @Test
    void tooLittleMemoryIsNamedWithARemedyThatWorks() {
        String spec = COMPRESSIBLE
                + ", topic: {partitions: 1}, consumers: {config: {max.poll.records: 400}}, workers: {resources: {limits: {memory: %s}}}";
        BenchmarkStatus status =
                new TestRun(spec.formatted("400Mi")).inProcesses().status();
        TestRun.assertEnded(status, Phase.Error, "WorkerOutOfMemory");
        assertThat(TestRun.warningReasons(status)).contains("MemoryTooSmall");
        String advised = status.message().replaceFirst(".*Set workers.resources.limits.memory to (\\d+Mi).*", "$1");
        assertThat(new TestRun(spec.formatted(advised))
                        .inProcesses()
                        .passed()
                        .consume()
                        .records())
                .isEqualTo(600);
    }

    @EachEngine
    void tooLittleDirectMemoryIsReportedAsOutOfMemory(String engine) {
        BenchmarkStatus status = new TestRun(
                        "engine: %s, records: {size: 900KiB}, producers: {rate: 5}, consumers: {groups: 0}, drainTimeout: 5s"
                                .formatted(engine))
                .launchedBy(new WorkerProcesses(List.of(), List.of("-XX:MaxDirectMemorySize=512k")))
                .status();
        TestRun.assertEnded(status, Phase.Error, "WorkerOutOfMemory");
    }
}
