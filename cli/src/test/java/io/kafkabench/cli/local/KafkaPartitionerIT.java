package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.support.Cli;
import io.kafkabench.cli.support.KafkaLog;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Partitioner;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.requests.AbstractResponse;
import org.apache.kafka.common.requests.FetchResponse;
import org.apache.kafka.common.requests.ProduceRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lets KafkaProducer choose the partitions, and checks the accounts against the log. */
class KafkaPartitionerIT {
    private static final String ONE_BY_ONE =
            "consumers: {config: {check.crcs: false}}, producers: {rate: 20, partitioning: Kafka, config: {batch.size: 0, enable.idempotence: false, max.in.flight.requests.per.connection: 1}}";

    private final TestKafka kafka = TestKafka.get();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "config: {batch.size: 2000}",
                "transaction: {}, config: {batch.size: 2000}",
                "config: {partitioner.class: org.apache.kafka.clients.producer.RoundRobinPartitioner}"
            })
    void everyRecordIsAccountedForInThePartitionThatKafkaChose(String settings) throws Exception {
        String topic = kafka.newTopic(4);
        StepResult step = new TestRun(
                        "workers: {count: 2}, topic: {existing: [%s]}, records: {size: 200}, producers: {rate: 600, partitioning: Kafka, %s}"
                                .formatted(topic, settings))
                .step();

        assertThat(step.results().delivery()).isEqualTo(new Delivery(1.0, 0L, 0, 0L, 0, null));
        assertThat(step.partitions().stream()
                        .filter(each -> each.produced() > 0)
                        .collect(Collectors.toMap(
                                StepResult.PartitionResult::partition, StepResult.PartitionResult::produced)))
                .hasSizeGreaterThan(1)
                .isEqualTo(kafka.log(topic).stream()
                        .collect(Collectors.groupingBy(ConsumerRecord::partition, Collectors.counting())));
    }

    @Test
    void aReplayAccountsForTheRecordsThatKafkaPlaced() {
        BenchmarkStatus status = new TestRun(
                        "workers: {count: 2}, duration: 3s, workloads: [{name: live, topic: {partitions: 4}, producers: {rate: 200, partitioning: Kafka, config: {batch.size: 2000}}},"
                                + " {name: replay, startAfter: 1s, topic: {of: live}}]")
                .status();

        TestRun.assertEnded(status, Phase.Passed, "ThresholdsMet");
        assertThat(status.workloads()).hasSize(2).allSatisfy(each -> {
            assertThat(each.results().consume().records()).isEqualTo(600);
            assertThat(each.results().delivery()).isEqualTo(new Delivery(1.0, 0L, 0, 0L, 0, null));
        });
    }

    @Test
    void aPartitionerFromAnAddedJarDecides(@TempDir Path folder) throws Exception {
        Path source = Files.writeString(folder.resolve("Last.java"), """
                import org.apache.kafka.common.Cluster;
                public class Last implements org.apache.kafka.clients.producer.Partitioner {
                    public int partition(String topic, Object k, byte[] key, Object v, byte[] value, Cluster cluster) {
                        return cluster.partitionCountForTopic(topic) - 1;
                    }
                    public void configure(java.util.Map<String, ?> settings) {}
                    public void close() {}
                }""");
        Path jar = folder.resolve("last.jar");
        ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, "-proc:none", source.toString());
        ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, "cf", jar.toString(), "-C", folder.toString(), "Last.class");
        List<Object> command = List.of(
                "run",
                "../examples/quickstart.yaml",
                "--bootstrap-server",
                kafka.address(),
                "--set",
                "warmup=0s",
                "--set",
                "duration=1s",
                "--set",
                "thresholds=null",
                "--set",
                "topic={partitions: 3}",
                "--set",
                "producers={rate: 50, partitioning: Kafka, config: {partitioner.class: Last}}");

        assertThat(Cli.call(command.toArray()).out()).contains("Class Last could not be found", "--jar");
        assertThat(Cli.call(Stream.concat(command.stream(), Stream.of("--jar", jar))
                                .toArray())
                        .printed())
                .containsPattern("LEAST IN A PARTITION +MOST IN A PARTITION\n.* 100% +100% +0 +50\n");
    }

    /** Has the fault that its own setting names. */
    public static final class Faulty implements Partitioner {
        private Object fault;

        @Override
        public void configure(Map<String, ?> settings) {
            fault = settings.get("fault");
        }

        @Override
        public int partition(String topic, Object k, byte[] key, Object v, byte[] value, Cluster cluster) {
            if (fault.equals("throw")) {
                throw new IllegalStateException("MARKER");
            }
            return cluster.partitionCountForTopic(topic);
        }

        @Override
        public void close() {}
    }

    @ParameterizedTest
    @CsvSource({"throw, threw IllegalStateException at", "range, chose partition 3 of topic"})
    void aFaultyPartitionerIsAnErrorThatQuotesNoRecord(String fault, String message) {
        BenchmarkStatus status = new TestRun(
                        "topic: {partitions: 3}, producers: {partitioning: Kafka, config: {fault: %s, partitioner.class: %s}}"
                                .formatted(fault, Faulty.class.getName()))
                .status();

        TestRun.assertEnded(status, Phase.Error, "InvalidClientConfig");
        assertThat(status.message()).contains(Faulty.class.getName(), message).doesNotContain("MARKER");
    }

    @Test
    void aCompactedTopicBesideAPlainOneHidesNoLoss() throws Exception {
        BenchmarkStatus status = new TestRun(losingOneAndRepeatingOne()
                        + "topic: {existing: [%s, %s]}, records: {keys: {distribution: RoundRobin}}, %s"
                                .formatted(
                                        kafka.newTopic(1),
                                        kafka.newTopic(1, Map.of("cleanup.policy", "compact")),
                                        ONE_BY_ONE))
                .status();
        TestRun.assertEnded(status, Phase.Inconclusive, "ApproximateDelivery");
    }

    private String losingOneAndRepeatingOne() {
        AtomicInteger writes = new AtomicInteger();
        AtomicInteger reads = new AtomicInteger();
        return kafka.proxy.connectionWith((request, broker) -> {
            AbstractResponse answer = broker.answer();
            if (answer instanceof FetchResponse fetched) {
                fetched.data().responses().stream()
                        .flatMap(topic -> topic.partitions().stream())
                        .filter(data -> FetchResponse.recordsSize(data) > 0 && reads.incrementAndGet() == 1)
                        .forEach(data -> {
                            // Without its tracking ID, the first record is as good as gone.
                            ByteBuffer value = ((MemoryRecords) data.records())
                                    .records()
                                    .iterator()
                                    .next()
                                    .value();
                            value.putLong(0, ~value.getLong(0));
                        });
            }
            return request instanceof ProduceRequest && writes.incrementAndGet() == 5 ? null : answer;
        });
    }

    @Test
    void aDuplicateHidesNoLoss() {
        BenchmarkStatus status =
                new TestRun(losingOneAndRepeatingOne() + "topic: {partitions: 1}, " + ONE_BY_ONE).status();

        TestRun.assertEnded(status, Phase.Failed, "ThresholdsMissed");
        assertThat(status.results().delivery())
                .extracting(Delivery::lost, Delivery::duplicated, Delivery::outOfOrder, Delivery::unread)
                .containsExactly(1L, 1L, 0L, 0L);
    }

    @Test
    void reorderedRecordsAreCountedAsTheLogShowsThem() throws Exception {
        String topic = kafka.newTopic(1);
        AtomicInteger writes = new AtomicInteger();
        String connection = kafka.proxy.connectionWith((request, broker) -> {
            if (request instanceof ProduceRequest && writes.incrementAndGet() == 3) {
                Thread.sleep(500);
                return request.getErrorResponse(0, Errors.NOT_ENOUGH_REPLICAS.exception());
            }
            return broker.answer();
        });
        Results results = new TestRun(connection
                        + "topic: {existing: [%s]}, duration: 2s, producers: {rate: 200, partitioning: Kafka, config: {enable.idempotence: false}}"
                                .formatted(topic))
                .passed();
        long highest = -1;
        long late = 0;
        for (var record : kafka.log(topic)) {
            late += KafkaLog.producerAndSequence(record) < highest ? 1 : 0;
            highest = Math.max(highest, KafkaLog.producerAndSequence(record));
        }
        assertThat(results.delivery().outOfOrder()).isPositive().isEqualTo(late);
    }

    @Test
    void aTopicThatGrowsIsAnErrorAndNotALoss() throws Exception {
        String topic = kafka.newTopic(1);
        BenchmarkStatus status = new TestRun(
                        "duration: 60s, topic: {existing: [%s]}, producers: {rate: 100, partitioning: Kafka, config: {batch.size: 0, metadata.max.age.ms: 100}}"
                                .formatted(topic))
                .beforeStart(started -> kafka.admin
                        .createPartitions(Map.of(topic, NewPartitions.increaseTo(8)))
                        .all()
                        .get())
                .status();
        TestRun.assertEnded(status, Phase.Error, "TopicUnsuitable");
        assertThat(status.message()).contains("gained partitions");
    }
}
