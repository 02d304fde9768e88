package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.exchange.Histograms;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.KafkaLog;
import io.kafkabench.cli.support.KafkaProxy;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.worker.runtime.Waiter;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.AbstractResponse;
import org.apache.kafka.common.requests.OffsetCommitRequest;
import org.apache.kafka.common.requests.ProduceRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests that the Batch engine survives the same faults as the Client engine on one broker, with the same counts. */
class EngineFaultsIT {
    private static final Delivery ALL_DELIVERED = new Delivery(1.0, 0L, 0, 0L, 0, null);

    private final TestKafka kafka = TestKafka.get();

    static Stream<Arguments> onBothEngines(Object... cases) {
        return Arrays.stream(cases)
                .flatMap(each -> Stream.of(Arguments.of("Client", each), Arguments.of("Batch", each)));
    }

    static Stream<Arguments> codecs() {
        return onBothEngines("gzip", "snappy", "lz4", "zstd");
    }

    static Stream<Arguments> fetchErrors() {
        return onBothEngines(
                Errors.UNKNOWN_SERVER_ERROR,
                Errors.KAFKA_STORAGE_ERROR,
                Errors.NOT_LEADER_OR_FOLLOWER,
                Errors.OFFSET_NOT_AVAILABLE);
    }

    private void assertDeliveredOnce(Results results, String topic, int records) {
        assertThat(results.delivery()).isEqualTo(ALL_DELIVERED);
        assertThat(List.of(results.produce().records(), results.consume().records()))
                .containsOnly((long) records);
        assertThat(kafka.log(topic).stream().map(KafkaLog::producerAndSequence).toList())
                .isEqualTo(LongStream.range(0, records).boxed().toList());
    }

    @ParameterizedTest
    @MethodSource("codecs")
    void fullBatchesOfIncompressibleRecordsAreDelivered(String engine, String codec) throws Exception {
        String topic = kafka.newTopic(1);
        assertDeliveredOnce(
                new TestRun(
                                "engine: %s, topic: {existing: [%s]}, records: {size: 1KiB}, producers: {rate: Unlimited, records: 3000, config: {compression.type: %s, batch.size: 1048576, linger.ms: 1000}}"
                                        .formatted(engine, topic, codec))
                        .passed(),
                topic,
                3000);
    }

    @ParameterizedTest
    @CsvSource({"Client, none", "Batch, none", "Client, lz4", "Batch, lz4"})
    void batchesThatTheTopicRefusesAreSplit(String engine, String codec) throws Exception {
        String topic = kafka.newTopic(1);
        TestRun run = new TestRun(
                "engine: %s, topic: {existing: [%s]}, producers: {rate: Unlimited, records: 2000, config: {compression.type: %s, batch.size: 100000}}"
                        .formatted(engine, topic, codec));
        assertDeliveredOnce(
                run.beforeStart(now -> kafka.setTopicConfig(topic, "max.message.bytes", "20000"))
                        .passed(),
                topic,
                2000);
    }

    @ParameterizedTest
    @MethodSource("fetchErrors")
    void transientFetchErrorsAreRetried(String engine, Errors error) throws Exception {
        String topic = kafka.newTopic(1);
        assertDeliveredOnce(
                new TestRun(kafka.proxy.connectionWith(
                                        KafkaProxy.failingFetches(fetch -> fetch <= 6 && fetch % 2 == 1, error))
                                + "engine: %s, topic: {existing: [%s]}, producers: {rate: 100}"
                                        .formatted(engine, topic))
                        .passed(),
                topic,
                100);
    }

    @EachEngine
    void corruptRecordsEndTheRun(String engine) {
        TestRun.assertEnded(
                new TestRun(kafka.proxy.connectionWith(KafkaProxy.failingFetches(fetch -> true, Errors.CORRUPT_MESSAGE))
                                + "drainTimeout: 5s, engine: " + engine)
                        .status(),
                Phase.Error,
                "CorruptRecords");
    }

    @EachEngine
    void aLostProduceResponseCausesNoDuplicate(String engine) throws Exception {
        String topic = kafka.newTopic(1);
        AtomicInteger writes = new AtomicInteger();
        String connection = kafka.proxy.connectionWith((request, broker) -> {
            AbstractResponse answer = broker.answer();
            return request instanceof ProduceRequest && Set.of(1, 4, 8).contains(writes.incrementAndGet())
                    ? null
                    : answer;
        });
        assertDeliveredOnce(
                new TestRun(connection + "engine: %s, topic: {existing: [%s]}, duration: 2s".formatted(engine, topic))
                        .passed(),
                topic,
                2000);
    }

    @EachEngine
    void aRetryWithoutIdempotenceReordersRecordsAsTheLogShows(String engine) throws Exception {
        String topic = kafka.newTopic(1);
        // Delay the error response, so that later requests are sent before the client retries.
        AtomicInteger writes = new AtomicInteger();
        String connection = kafka.proxy.connectionWith((request, broker) -> {
            if (request instanceof ProduceRequest && writes.incrementAndGet() == 3) {
                Thread.sleep(500);
                return request.getErrorResponse(0, Errors.NOT_ENOUGH_REPLICAS.exception());
            }
            return broker.answer();
        });
        BenchmarkStatus status = new TestRun(connection
                        + "engine: %s, topic: {existing: [%s]}, producers: {config: {enable.idempotence: false}}, duration: 3s"
                                .formatted(engine, topic))
                .status();
        long late = 0;
        long highest = -1;
        for (var record : kafka.log(topic)) {
            late += KafkaLog.producerAndSequence(record) < highest ? 1 : 0;
            highest = Math.max(highest, KafkaLog.producerAndSequence(record));
        }
        assertThat(late).isPositive();
        assertThat(status.results().delivery()).isEqualTo(new Delivery(1.0, 0L, 0, late, 0, null));
        assertThat(status.message()).contains(late + " records arrived out of order");
    }

    @EachEngine
    void failedSendsAreNotLatencySamplesAndAThresholdCanAllowThem(String engine) throws Exception {
        String topic = kafka.newTopic(1);
        StepResult step = new TestRun(kafka.proxy.connectionWith(
                                KafkaProxy.refusing(ApiKeys.PRODUCE, write -> write == 2, Errors.NOT_ENOUGH_REPLICAS))
                        + "engine: %s, topic: {existing: [%s]}, producers: {rate: 200, config: {retries: 0}}, thresholds: ['produce.failed <= 10%%']"
                                .formatted(engine, topic))
                .step();
        int written = kafka.log(topic).size();
        assertThat(step.results().produce().failed()).isPositive().isEqualTo(200 - written);
        assertThat(Histograms.add(Histograms.fine(), step.histograms().get("ackLatency"))
                        .getTotalCount())
                .isEqualTo(written);
        assertThat(step.verdict().message()).contains((200 - written) + " of 200 sends failed");
    }

    @EachEngine
    void sendsThatTimeOutDoNotSplitAStall(String engine) {
        AtomicLong silentUntil = new AtomicLong(System.nanoTime());
        String connection = kafka.proxy.connectionWith((request, broker) -> {
            if (request instanceof ProduceRequest) {
                Waiter.UNSTOPPABLE.until(() -> false, silentUntil.get());
            }
            return broker.answer();
        });
        Results results = new TestRun(connection
                        + "engine: %s, producers: {rate: 200, config: {delivery.timeout.ms: 1500, request.timeout.ms: 1000}}, consumers: {groups: 0}, duration: 14s"
                                .formatted(engine))
                .midWindow(now -> silentUntil.set(Waiter.in(Duration.ofSeconds(8))))
                .status()
                .results();
        assertThat(results.produce().failed()).isPositive();
        assertThat(results.produce().longestStallMs()).isBetween(7800.0, 11_000.0);
    }

    @Test
    void aRebalanceIsNamedAndEveryRecordStillCountsOnce() throws Exception {
        String topic = kafka.newTopic(4);
        BenchmarkStatus status = new TestRun(
                        "topic: {existing: [%s]}, producers: {rate: 200}, consumers: {perGroup: 2}, workers: {count: 2}, duration: 8s"
                                .formatted(topic))
                .midWindow(now -> kafka.admin
                        .removeMembersFromConsumerGroup(
                                now.run().kafkaObjects().groups().get(0), new RemoveMembersFromConsumerGroupOptions())
                        .all()
                        .get())
                .status();
        assertThat(TestRun.warning(status, "Rebalanced")).startsWith("Consumers gave up partitions");
        assertThat(status.results().consume().records())
                .isEqualTo(kafka.log(topic).size())
                .isEqualTo(1600);
        assertThat(status.results().delivery())
                .extracting(Delivery::lost, Delivery::unread)
                .containsExactly(0L, 0L);
    }

    @Test
    void withAutoCommitOffEachPollIsCommittedAndCommitsDoNotPileUp() {
        AtomicInteger commits = new AtomicInteger();
        AtomicLong committed = new AtomicLong();
        String connection = kafka.proxy.connectionWith((request, broker) -> {
            if (request instanceof OffsetCommitRequest commit) {
                commits.incrementAndGet();
                committed.set(commit.data().topics().get(0).partitions().get(0).committedOffset());
                Thread.sleep(200);
            }
            return broker.answer();
        });
        new TestRun(
                        connection
                                + "topic: {partitions: 1}, producers: {rate: 200}, consumers: {config: {enable.auto.commit: false}}, duration: 4s")
                .passed();
        assertThat(commits.get()).as("one every 200 ms at most").isBetween(5, 30);
        assertThat(committed.get())
                .as("the last is of records read late in the run")
                .isGreaterThan(500);
    }

    @Test
    void tooManyGapsMakeTheCountsEstimates() {
        BenchmarkStatus status = new TestRun(
                        kafka.proxy.connectionWith(KafkaProxy.refusing(
                                        ApiKeys.PRODUCE, write -> write % 2 == 0, Errors.INVALID_RECORD))
                                + "engine: Batch, topic: {partitions: 1}, records: {size: 20}, producers: {rate: Unlimited, records: 2000, config: {batch.size: 0, acks: 1}}, consumers: {perGroup: 24}, thresholds: ['produce.failed <= 50%']")
                .status();
        assertThat(TestRun.warningReasons(status)).contains("ApproximateDelivery");
        assertThat(status.message()).contains("1,000 of 2,000 sends failed", "are estimates");
    }
}
