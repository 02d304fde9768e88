package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Produce;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.EngineKind;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Notice;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.core.metric.MetricCatalog;
import io.kafkabench.worker.runtime.Threads;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.requests.ProduceRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares each metric with a value that does not come from kafkabench. */
class TrueNumbersTest {
    private final TestKafka kafka = TestKafka.get();

    @EachEngine
    void acknowledgedEqualsTheLogsGrowthEqualsEachGroupsCount(String engine) throws Exception {
        String topic = kafka.newTopic(6);
        try (var producer = kafka.producer()) {
            producer.send(new ProducerRecord<>(topic, new byte[100])).get();
        }
        StepResult step = new TestRun(
                        "engine: %s, topic: {existing: [%s]}, records: {size: 100}, producers: {rate: Unlimited, records: 100000}, consumers: {groups: 2}, workers: {count: 3}"
                                .formatted(engine, topic))
                .step();

        assertThat(step.results().produce().records()).isEqualTo(100_000).isEqualTo(kafka.endOffsets(topic) - 1);
        assertThat(step.groups()).extracting(group -> group.consume().records()).containsExactly(100_000L, 100_000L);
        assertThat(step.results().delivery()).isEqualTo(new Delivery(1.0, 0L, 0, 0L, 0, null));
        assertThat(Histograms.add(Histograms.fine(), step.histograms().get("endToEndLatency"))
                        .getTotalCount())
                .isEqualTo(200_000);
        assertThat(kafka.named(step.runId())).isEmpty();
    }

    @EachEngine
    void recordsRemovedBeforeTheyAreReadAreExactlyThatManyLost(String engine) {
        BenchmarkStatus status = new TestRun(
                        "engine: %s, topic: {partitions: 1}, records: {size: 100}, backlog: {records: 5000}"
                                .formatted(engine))
                .beforeStart(now -> kafka.admin
                        .deleteRecords(
                                Map.of(new TopicPartition(TestRun.topicOf(now), 0), RecordsToDelete.beforeOffset(1234)))
                        .all()
                        .get())
                .status();
        assertThat(status.message()).isEqualTo("Missed delivery.lost <= 0 (measured 1,234)");
        assertThat(status.results().consume().records()).isEqualTo(5000 - 1234);
        assertThat(status.warnings()).extracting(Notice::reason).contains("RetentionLoss");
    }

    @Test
    void losingTheWholeBacklogFailsTheRun() {
        BenchmarkStatus status = new TestRun("topic: {partitions: 1}, backlog: {records: 50}")
                .beforeStart(now -> kafka.admin
                        .deleteRecords(
                                Map.of(new TopicPartition(TestRun.topicOf(now), 0), RecordsToDelete.beforeOffset(50)))
                        .all()
                        .get())
                .status();
        assertThat(status.message()).isEqualTo("Missed delivery.lost <= 0 (measured 50)");
    }

    @Test
    void aBacklogThatTheLimitCutsShortIsInconclusive() {
        BenchmarkStatus status = new TestRun(
                        "records: {file: {configMap: samples, key: data}}, backlog: {records: 5000}, limits: {maxBytes: 10kB}")
                .configMap("samples", Map.of("data", "0123456789"))
                .status();
        assertThat(status.reason()).isEqualTo("ByteLimitReached");
        assertThat(status.results().consume().records()).isEqualTo(1000);
    }

    @Test
    void recordsThatWereOverdueWhenABacklogsDeadlineCameAreUnsent() throws Exception {
        kafka.limitProducer("held-back", 100_000);
        Produce produce = new TestRun(
                        "backlog: {records: 40, produceWhileDraining: true}, consumers: {processingTime: 100ms}, duration: 4s, drainTimeout: 1s, producers: {rate: 5000, config: {client.id: held-back, buffer.memory: 100000}}")
                .status()
                .results()
                .produce();
        assertThat(produce.records() + produce.failed() + produce.unsent()).isEqualTo(4 * 5000);
    }

    @EachEngine
    void aReplayedRangeIsDuplicated(String engine) {
        Results results = new TestRun(
                        "engine: %s, topic: {partitions: 1}, producers: {rate: 200}, duration: 8s".formatted(engine))
                .beforeStart(now -> Threads.start("replay", () -> {
                    try (var producer = kafka.producer()) {
                        kafka.read(TestRun.topicOf(now), 77).forEach(record -> {
                            var unused = producer.send(new ProducerRecord<>(record.topic(), record.value()));
                        });
                    }
                }))
                .passed();
        assertThat(results.delivery()).isEqualTo(new Delivery(1.0, 0L, 77, 0L, 0, null));
        assertThat(results.consume().records()).isEqualTo(1600);
    }

    @EachEngine
    void recordsThatTheBrokerRefusesFailTheRunAndDoNotCountAsThroughput(String engine) {
        BenchmarkStatus status = new TestRun(
                        "engine: %s, records: {size: 20KiB}, producers: {rate: 20}".formatted(engine))
                .beforeStart(now -> kafka.setTopicConfig(TestRun.topicOf(now), "max.message.bytes", "1000"))
                .status();
        assertThat(status.phase()).isEqualTo(Phase.Failed);
        assertThat(status.message())
                .contains(
                        "produce.failed <= 0 (measured 20)",
                        "RecordTooLarge",
                        "larger than the max message size",
                        "max.message.bytes");
        assertThat(TestRun.warning(status, "SendsFailed")).startsWith("20 sends failed");
        assertThat(status.results().produce())
                .extracting(Produce::records, Produce::recordsPerSecond)
                .containsExactly(0L, 0.0);
        assertThat(status.results().ackLatency()).isNull();
    }

    @Test
    void aThresholdThatLingerBreaksIsMissedWithAWarning() {
        BenchmarkStatus status = new TestRun(
                        "producers: {rate: 20, config: {linger.ms: 500}}, thresholds: ['ackLatency.maxMs < 100']")
                .status();
        assertThat(status.results().ackLatency().maxMs()).isGreaterThan(490);
        assertThat(TestRun.warning(status, "LingerTooLong")).startsWith("linger.ms is 500");
    }

    @EachEngine
    void withAcksZeroNeitherAckLatencyNorLossIsReported(String engine) {
        BenchmarkStatus status = new TestRun("engine: %s, producers: {config: {acks: 0}}".formatted(engine)).status();
        assertThat(status.results().ackLatency()).isNull();
        assertThat(status.results().delivery()).isEqualTo(new Delivery(1.0, null, 0, 0L, 0, null));
        assertThat(status.warnings()).extracting(Notice::reason).contains("Unacknowledged");
        assertThat(status.message()).endsWith("loss was not checked, since acks is 0");
    }

    @ParameterizedTest
    @CsvSource({"Client, all, 0", "Batch, all, 0", "Client, 0,"})
    void slowConsumersLeaveRecordsUnreadAndNotLost(String engine, String acks, Long lost) {
        BenchmarkStatus status = new TestRun(
                        "engine: %s, producers: {rate: 400, config: {acks: %s}}, consumers: {processingTime: 10ms}, duration: 3s, drainTimeout: 1s"
                                .formatted(engine, acks))
                .status();
        Results results = status.results();
        assertThat(results.delivery().lost()).isEqualTo(lost);
        assertThat(results.delivery().unread())
                .isGreaterThan(300)
                .isEqualTo(results.produce().records() - results.consume().records());
        assertThat(status.warnings()).extracting(Notice::reason).contains("RecordsUnread");
        assertThat(status.phase()).isEqualTo(Phase.Failed);
        assertThat(status.message())
                .contains("delivery.unread <= 0 (measured "
                        + Decimals.exact((double) results.delivery().unread()) + ")");
    }

    @EachEngine
    void anUnlimitedRateStopsAtTheByteLimitAsInconclusiveWithItsMetrics(String engine) throws Exception {
        String topic = kafka.newTopic(2);
        BenchmarkStatus status = new TestRun(
                        "engine: %s, topic: {existing: [%s]}, producers: {rate: Unlimited, count: 3}, warmup: 1s, duration: 1h, limits: {maxBytes: 4MiB}"
                                .formatted(engine, topic))
                .status();
        assertThat(status)
                .extracting(BenchmarkStatus::phase, BenchmarkStatus::reason)
                .containsExactly(Phase.Inconclusive, "ByteLimitReached");
        assertThat(kafka.endOffsets(topic)).isEqualTo(4096);
        assertThat(status.results().produce().records()).isGreaterThanOrEqualTo(2048);
    }

    @EachEngine
    void aQuotaFailsTheRunAndIsNamed(String engine) throws Exception {
        kafka.limitProducer("quota-" + engine, 100_000);
        BenchmarkStatus status = new TestRun(
                        "engine: %1$s, producers: {rate: 300, config: {client.id: quota-%1$s}}, duration: 4s, thresholds: ['produce.recordsPerSecond >= 290']"
                                .formatted(engine))
                .status();
        assertThat(status.phase()).isEqualTo(Phase.Failed);
        assertThat(TestRun.warningReasons(status)).contains("BrokerThrottled", "RateNotReached");
    }

    @Test
    void aTopicThatTheRunDidNotCreateSurvivesEvenWithTheRunsTopicName() throws Exception {
        BenchmarkStatus status = new TestRun("")
                .beforeTopics(now -> {
                    kafka.admin
                            .createTopics(List.of(new NewTopic(TestRun.topicOf(now), 1, (short) 1)))
                            .all()
                            .get();
                    await().ignoreExceptions().until(() -> kafka.endOffsets(TestRun.topicOf(now)) == 0);
                })
                .status();
        assertThat(status.reason()).isEqualTo("TopicExists");
        assertThat(kafka.named(status.run().id())).hasSize(1);
    }

    @Test
    void withoutUdpBetweenWorkersTheRunWarnsAndBackpressureIsRefused() throws Exception {
        BenchmarkStatus status = new TestRun("workers: {count: 2}, duration: 2s")
                .withPeerTrafficBlocked()
                .status();
        assertThat(status.warnings()).extracting(Notice::reason).contains("WorkerLinkBlocked");
        assertThat(status.results().clock()).isNull();
        assertThat(status.results().lag().peakRecords()).isLessThan(2000);
        assertThat(new TestRun("workers: {count: 2}, producers: {backpressure: {maxLag: 100}}")
                        .withPeerTrafficBlocked()
                        .status()
                        .reason())
                .isEqualTo("WorkerLinkBlocked");
    }

    @EachEngine
    void batchesAndRequestsAreThoseThatTheBrokerReceived(EngineKind engine) {
        AtomicInteger requests = new AtomicInteger();
        AtomicInteger batches = new AtomicInteger();
        String counted = kafka.proxy.connectionWith((request, broker) -> {
            if (request instanceof ProduceRequest produce) {
                requests.incrementAndGet();
                produce.data()
                        .topicData()
                        .forEach(
                                topic -> batches.addAndGet(topic.partitionData().size()));
            }
            return broker.answer();
        });
        Results results = new TestRun(
                        counted + "engine: " + engine
                                + ", duration: 3s, records: {size: 100, keys: {distribution: Uniform}}, producers: {rate: 1000, config: {linger.ms: 50}}, consumers: {groups: 0}")
                .passed();
        assertThat(MetricCatalog.get("produce.requestsPerSecond").valueIn(results, null))
                .isCloseTo(requests.get() / 3.0, withinPercentage(15));
        assertThat(MetricCatalog.get("produce.recordsPerBatch").valueIn(results, null))
                .isCloseTo(3000.0 / batches.get(), withinPercentage(15));
        assertThat(results.brokers().leaderShare()).isEqualTo(1);
        assertThat(results.brokers().ackP99Ms()).isCloseTo(results.ackLatency().p99Ms(), withinPercentage(10));
        assertThat(results.brokers().cpuCores()).isNull();
    }
}
