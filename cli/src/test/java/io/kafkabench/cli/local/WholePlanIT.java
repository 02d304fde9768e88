package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.cli.support.UdpRelay;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.ProduceRequest;
import org.apache.kafka.common.requests.ProduceResponse;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests that a run passes only if its whole plan ran, and that its message agrees with its metrics. */
class WholePlanIT {
    private final TestKafka kafka = TestKafka.get();

    @Test
    void aRunWhoseControlDocumentIsDeletedIsAnError() throws Exception {
        TestRun run = new TestRun("duration: 2m");
        BenchmarkStatus status = run.meanwhile(started -> {
                    await().atMost(Duration.ofMinutes(1))
                            .until(() -> run.latest().summary().produce() != null);
                    Files.delete(run.folder().resolve("control.json"));
                })
                .status();
        TestRun.assertEnded(status, Phase.Error, "RunStateLost");
        assertThat(status.results().partial()).isTrue();
        assertThat(kafka.named(status.run().id())).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"Client, 1", "Batch, 1", "Client, 2", "Batch, 2"})
    void aBacklogUnderLoadEndsWhenTheConsumersHaveCaughtUp(String engine, int workers) {
        // The consumer starts 1,000 records behind, and catches up by 125 records per second.
        TestRun run = new TestRun(
                "engine: %s, workers: {count: %d}, topic: {partitions: 1}, producers: {rate: 125}, backlog: {records: 1000, produceWhileDraining: true}, consumers: {perGroup: 1, processingTime: 4ms}, thresholds: ['lag.drainSeconds < 60']"
                        .formatted(engine, workers));
        Results results = run.passed();
        assertThat(results.lag().drainSeconds())
                .isBetween(7.5, 12.0)
                .isCloseTo(results.window().seconds(), within(2.0));
        assertThat(results.lag().finalRecords()).isLessThan(100);
        assertThat(results.consume().records())
                .isEqualTo(1000 + results.produce().records());
    }

    @ParameterizedTest
    @CsvSource({"Client, 500", "Batch, 500", "Client, 5"})
    void consumersThatNeverCatchUpRunToTheDeadline(String engine, int backlog) {
        BenchmarkStatus status = new TestRun(
                        "engine: %s, topic: {partitions: 1}, backlog: {records: %d, produceWhileDraining: true}, consumers: {processingTime: 2ms}, duration: 6s"
                                .formatted(engine, backlog))
                .status();
        TestRun.assertEnded(status, Phase.Inconclusive, "DeadlineReached");
        assertThat(status.message()).contains("did not catch up with the producers", "add consumers");
        assertThat(status.results().window().seconds()).isEqualTo(6);
        assertThat(status.results().lag().finalRecords()).isGreaterThan(backlog + 2500);
    }

    @EachEngine
    void aDrainThatOutlastsItsDeadlineStopsThere(String engine) {
        BenchmarkStatus status = new TestRun(
                        "engine: %s, topic: {partitions: 1}, records: {size: 50}, backlog: {records: 10000}, consumers: {processingTime: 1ms}, duration: 3s"
                                .formatted(engine))
                .status();
        TestRun.assertEnded(status, Phase.Inconclusive, "DeadlineReached");
        Results results = status.results();
        assertThat(results.lag().drainSeconds()).isNull();
        assertThat((double) results.consume().records())
                .isCloseTo(3 * results.consume().recordsPerSecond(), withinPercentage(20));
        assertThat(results.consume().records() + results.delivery().unread()).isEqualTo(10_000);
    }

    @EachEngine
    void recordsThatVanishFromAReadOnlyTestAreCounted(String engine) throws Exception {
        String topic = kafka.newTopic(2);
        new TestRun(
                        "topic: {existing: [%s]}, records: {size: 100}, producers: {rate: Unlimited, records: 20000}, consumers: {groups: 0}"
                                .formatted(topic))
                .passed();
        Map<TopicPartition, RecordsToDelete> most = Map.of(
                new TopicPartition(topic, 0),
                RecordsToDelete.beforeOffset(9000),
                new TopicPartition(topic, 1),
                RecordsToDelete.beforeOffset(-1));
        BenchmarkStatus status = new TestRun(
                        "engine: %s, topic: {existing: [%s]}, producers: {count: 0}, consumers: {processingTime: 1ms, config: {max.partition.fetch.bytes: 20000}}"
                                .formatted(engine, topic))
                .midWindow(now -> kafka.admin.deleteRecords(most).all().get())
                .status();
        assertThat(TestRun.warning(status, "RetentionLoss"))
                .startsWith(Decimals.exact(20_000.0 - status.results().consume().records()) + " records were removed");
        TestRun.assertEnded(status, Phase.Inconclusive, "RetentionLoss");
    }

    @Test
    void aSearchNamesTheFailedSendsAtItsCapacity() {
        Set<String> topics = new CopyOnWriteArraySet<>();
        AtomicBoolean failed = new AtomicBoolean();
        String connection = kafka.proxy.connectionWith((request, broker) -> {
            if (request instanceof ProduceRequest produce) {
                produce.data()
                        .topicData()
                        .forEach(topic -> topics.add(topic.topicId().toString()));
                if (topics.size() == 2 && !failed.getAndSet(true)) {
                    return request.getErrorResponse(0, Errors.NOT_ENOUGH_REPLICAS.exception());
                }
            }
            return broker.answer();
        });
        BenchmarkStatus status = new TestRun(connection
                        + "search: {minRate: 1, maxRate: 2}, duration: 4s, producers: {config: {retries: 0}}")
                .status();
        TestRun.assertEnded(status, Phase.Passed, "CapacityFound");
        assertThat(status.message()).contains("a step at 2 records/s had 1 failed sends");
        assertThat(TestRun.warning(status, "SendsFailed")).contains("rate=2", "NotEnoughReplicas");
    }

    @Test
    void lossInOneStepFailsASearch() {
        AtomicBoolean lost = new AtomicBoolean();
        String connection = kafka.proxy.connectionWith((request, broker) -> {
            if (!(request instanceof ProduceRequest produce) || lost.getAndSet(true)) {
                return broker.answer();
            }
            // The proxy acknowledges the first write, but never passes it to the broker.
            ProduceResponse answer = produce.getErrorResponse(0, Errors.NOT_ENOUGH_REPLICAS.exception());
            answer.data()
                    .responses()
                    .forEach(topic -> topic.partitionResponses()
                            .forEach(partition -> partition.setErrorCode(Errors.NONE.code())));
            return answer;
        });
        BenchmarkStatus status = new TestRun(
                        connection
                                + "search: {minRate: 1, maxRate: 2, precisionPercent: 50}, duration: 3s, producers: {config: {acks: 1}}")
                .status();
        TestRun.assertEnded(status, Phase.Failed, "RecordsLost");
    }

    @Test
    void aTransactionLastsAsLongAsTheSpecSays() throws Exception {
        String topic = kafka.newTopic(1);
        Results results = new TestRun(
                        "topic: {existing: [%s]}, producers: {transaction: {duration: 4s}, config: {buffer.memory: 1000000}}, duration: 7s"
                                .formatted(topic))
                .passed();
        assertThat(kafka.log(topic)).hasSize(7000);
        assertThat(kafka.endOffsets(topic))
                .as("the records, and a marker for each commit")
                .isEqualTo(7002);
        assertThat(results.endToEndLatency().maxMs()).isGreaterThan(4000);
        assertThat(results.delivery()).isEqualTo(new Delivery(1.0, 0L, 0, 0L, 0, null));
    }

    @EachEngine
    void aCompactedTopicHidesNoLossInAnother(String engine) throws Exception {
        String plain = kafka.newTopic(1);
        String spec =
                "engine: %s, topic: {existing: [%s, %s]}, records: {keys: {distribution: RoundRobin}}, backlog: {records: 100}"
                        .formatted(engine, kafka.newTopic(1, Map.of("cleanup.policy", "compact")), plain);
        assertThat(new TestRun(spec)
                        .beforeStart(now -> kafka.admin
                                .deleteRecords(Map.of(new TopicPartition(plain, 0), RecordsToDelete.beforeOffset(20)))
                                .all()
                                .get())
                        .status()
                        .message())
                .isEqualTo("Missed delivery.lost <= 0 (measured 20)");
    }

    @EachEngine
    void throttlingWhileABacklogIsWrittenDoesNotCountAgainstItsDrain(String engine) throws Exception {
        kafka.limitProducer("fill-" + engine, 500_000);
        BenchmarkStatus status = new TestRun(
                        "engine: %1$s, backlog: {records: 2000}, producers: {config: {client.id: fill-%1$s}}"
                                .formatted(engine))
                .status();
        assertThat(TestRun.warningReasons(status)).doesNotContain("BrokerThrottled");
        TestRun.assertEnded(status, Phase.Passed, "ThresholdsMet");
    }

    @EachEngine
    void recordsCountInThePhaseInWhichTheyWereDue(String engine) {
        // Each second brings 100 records of 30 ms, so the first phase's last record waits 2 s, and the second's 4 s.
        StepResult step = new TestRun(
                        "engine: %s, topic: {partitions: 1}, producers: {rate: 100}, consumers: {processingTime: 30ms}, phases: [{name: first, duration: 1s}, {name: last, duration: 1s}]"
                                .formatted(engine))
                .step();
        assertThat(step.phases().get(0).endToEndLatency().maxMs()).isGreaterThan(1900);
        assertThat(step.phases().get(1).endToEndLatency().maxMs())
                .isCloseTo(step.results().endToEndLatency().maxMs(), withinPercentage(2));
        assertThat(step.phases())
                .extracting(
                        phase -> phase.produce().records(),
                        phase -> phase.consume().records())
                .containsOnly(tuple(100L, 100L));
    }

    @Test
    void aLinkThatDropsIsWarnedOf() throws Exception {
        try (UdpRelay relay = new UdpRelay(Duration.ZERO)) {
            BenchmarkStatus status = new TestRun("workers: {count: 2}, producers: {rate: 50}, duration: 16s")
                    .withPeerTrafficThrough(relay)
                    .midWindow(now -> relay.cut = true)
                    .status();
            assertThat(TestRun.warning(status, "WorkerLinkBlocked")).contains("lag is the mean group's");
        }
    }

    @Test
    void aLinkThatDropsUnderBackpressureIsAnError() throws Exception {
        try (UdpRelay relay = new UdpRelay(Duration.ZERO)) {
            TestRun.assertEnded(
                    new TestRun("producers: {rate: 50, backpressure: {maxLag: 50}}, duration: 25s")
                            .withPeerTrafficThrough(relay)
                            .midWindow(now -> relay.cut = true)
                            .status(),
                    Phase.Error,
                    "WorkerLinkBlocked");
        }
    }

    @Test
    void aThresholdOnAnUnmeasuredMetricIsInconclusive() {
        TestRun.assertEnded(
                new TestRun("producers: {rate: 20}, thresholds: ['lag.drainSeconds < 5']").status(),
                Phase.Inconclusive,
                "NotMeasured");
    }

    @Test
    void recordsBehindAnOpenTransactionAreUnreadAndNotLost() throws Exception {
        String topic = kafka.newTopic(1);
        try (var other = new KafkaProducer<>(
                Map.<String, Object>of("bootstrap.servers", kafka.address(), "transactional.id", topic),
                new ByteArraySerializer(),
                new ByteArraySerializer())) {
            other.initTransactions();
            other.beginTransaction();
            BenchmarkStatus status = new TestRun(
                            "topic: {existing: [%s]}, producers: {rate: 10}, consumers: {config: {isolation.level: read_committed}}, drainTimeout: 6s"
                                    .formatted(topic))
                    .beforeStart(now ->
                            other.send(new ProducerRecord<>(topic, new byte[1])).get())
                    .status();
            TestRun.assertEnded(status, Phase.Inconclusive, "OpenTransaction");
            assertThat(TestRun.warning(status, "OpenTransaction")).contains("A transaction of " + topic);
            assertThat(status.results().delivery())
                    .extracting(Delivery::lost, Delivery::unread)
                    .containsExactly(0L, 10L);
            other.abortTransaction();
        }
    }
}
