package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.FeatureUpdate;
import org.apache.kafka.clients.admin.UpdateFeaturesOptions;
import org.apache.kafka.clients.consumer.KafkaShareConsumer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** Runs share groups on the real broker. */
@Isolated
class ShareGroupIT {
    @Test
    void membersOnTwoWorkersShareAPartitionAndReleasedRecordsComeAgain() throws Exception {
        RunResult result = new TestRun(
                        "workers: {count: 2}, topic: {partitions: 1}, duration: 4s, producers: {rate: 250}, consumers: {type: Share, perGroup: 4, processingTime: 5ms, releasePercent: 10}")
                .result();
        Results results = result.status().results();

        TestRun.assertEnded(result.status(), Phase.Passed, "ThresholdsMet");
        assertThat(results.consume().records()).isEqualTo(1000);
        assertThat(result.steps().get(0).workers()).allMatch(worker -> worker.consumed() > 0);
        assertThat(results.delivery())
                .extracting(Delivery::lost, Delivery::unread, Delivery::duplicated, Delivery::outOfOrder)
                .containsExactly(0L, 0L, 0L, null);
        assertThat(results.delivery().redelivered().doubleValue())
                .as("each member releases every tenth")
                .isBetween(96.0, 100.0);
        assertThat(Documents.write(results)).doesNotContain("outOfOrder");
        assertThat(TestKafka.get().named(result.status().run().id())).isEmpty();
    }

    @Test
    void aGroupAccountsForRecordsThatKafkasPartitionerPlaced() {
        Results results = new TestRun(
                        "topic: {partitions: 3}, duration: 2s, producers: {rate: 200, partitioning: Kafka, config: {batch.size: 2000}}, consumers: {type: Share, perGroup: 2}")
                .passed();

        assertThat(results.consume().records()).isEqualTo(400);
        assertThat(results.delivery())
                .extracting(Delivery::lost, Delivery::unread, Delivery::duplicated)
                .containsExactly(0L, 0L, 0L);
    }

    /** One member handles 50 records a second, for the window and a drain of 2 s. */
    @Test
    void whatASlowGroupHasNotReachedIsUnreadAndNotLost() {
        Results results = new TestRun(
                        "topic: {partitions: 1}, duration: 3s, drainTimeout: 2s, producers: {rate: 200}, consumers: {type: Share, processingTime: 20ms, config: {max.poll.records: 5}}, thresholds: ['delivery.unread < 100%']")
                .passed();

        assertThat(results.delivery().lost()).isZero();
        assertThat(results.delivery().unread())
                .isEqualTo(600 - results.consume().records())
                .isBetween(340L, 450L);
        assertThat(results.lag().peakRecords()).isBetween(350L, 550L);
    }

    @Test
    void recordsThatTheGroupFinishedWithoutUsAreLost() {
        AtomicInteger taken = new AtomicInteger();
        BenchmarkStatus status = new TestRun(
                        "topic: {partitions: 1}, producers: {rate: 100}, duration: 4s, consumers: {type: Share, processingTime: 15ms, config: {max.poll.records: 5}}")
                .meanwhile(now -> {
                    try (var other = new KafkaShareConsumer<>(
                            Map.<String, Object>of(
                                    "bootstrap.servers",
                                    TestKafka.get().address(),
                                    "group.id",
                                    now.run().kafkaObjects().groups().get(0)),
                            new ByteArrayDeserializer(),
                            new ByteArrayDeserializer())) {
                        other.subscribe(List.of(TestRun.topicOf(now)));
                        await().pollInSameThread()
                                .until(() -> taken.addAndGet(other.poll(Duration.ofMillis(100))
                                                .count())
                                        >= 10);
                        assertThat(other.commitSync().values()).allMatch(Optional::isEmpty);
                    }
                })
                .status();

        TestRun.assertEnded(status, Phase.Failed, "ThresholdsMissed");
        assertThat(List.of(
                        status.results().delivery().lost(),
                        status.results().consume().records()))
                .containsExactly((long) taken.get(), 400L - taken.get());
    }

    @Test
    void aSweepComparesTheTwoTypes() {
        RunResult result = new TestRun(
                        "producers: {rate: 300}, sweep: [{field: consumers.type, values: [Consumer, Share]}], thresholds: [delivery.unread <= 0]")
                .result();

        TestRun.assertEnded(result.status(), Phase.Passed, "ThresholdsMet");
        assertThat(result.steps())
                .extracting(
                        step -> step.results().consume().records(),
                        step -> step.results().delivery().redelivered())
                .containsExactly(tuple(300L, null), tuple(300L, 0L));
    }

    @Test
    void aBrokerWithoutShareGroupsSaysWhatToTurnOn() throws Exception {
        try (EmbeddedKafka kafka = EmbeddedKafka.start(
                        new EmbeddedKafka.Options("127.0.0.1", 0, 1, settings -> {}, TestKafka.QUICK_JVM),
                        () -> false);
                Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()))) {
            admin.updateFeatures(
                            Map.of(
                                    "share.version",
                                    new FeatureUpdate((short) 0, FeatureUpdate.UpgradeType.SAFE_DOWNGRADE)),
                            new UpdateFeaturesOptions())
                    .all()
                    .get();
            await().until(() -> !admin.describeFeatures()
                    .featureMetadata()
                    .get()
                    .finalizedFeatures()
                    .containsKey("share.version"));

            BenchmarkStatus status = new TestRun(TestRun.on(kafka) + "consumers: {type: Share}").status();

            TestRun.assertEnded(status, Phase.Error, "ShareGroupsUnavailable");
            assertThat(status.message()).contains("share.version=1");
        }
    }
}
