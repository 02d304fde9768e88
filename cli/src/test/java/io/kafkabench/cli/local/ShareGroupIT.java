package io.kafkabench.cli.local;

import org.apache.kafka.clients.admin.Admin;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.cli.broker.EmbeddedKafka;
import org.apache.kafka.clients.admin.FeatureUpdate;
import java.util.Map;
import io.kafkabench.api.status.Phase;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.admin.RecordsToDelete;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import org.junit.jupiter.api.Test;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.clients.admin.UpdateFeaturesOptions;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.assertj.core.api.Assertions.tuple;

/** Runs share groups on the real broker. */
@org.junit.jupiter.api.parallel.Isolated
class ShareGroupIT {
@Test void membersOnTwoWorkersShareAPartitionAndReleasedRecordsComeAgain() throws Exception {
RunResult result = new TestRun("workers: {count: 2}, topic: {partitions: 1}, duration: 4s, producers: {rate: 250}, consumers: {type: Share, perGroup: 4, processingTime: 5ms, releasePercent: 10}").result();
Results results = result.status().results();

TestRun.assertEnded(result.status(), Phase.Passed, "ThresholdsMet");
assertThat(results.consume().records()).isEqualTo(1000);
assertThat(result.steps().get(0).workers()).allMatch(worker -> worker.consumed() > 0);
assertThat(results.delivery()).extracting(Delivery::lost, Delivery::unread, Delivery::duplicated, Delivery::outOfOrderIfChecked).containsExactly(0L, 0L, 0L, null);
assertThat((Double) results.delivery().more().get("redelivered")).as("each member releases every tenth").isBetween(96.0, 100.0);
assertThat(Documents.write(results)).doesNotContain("outOfOrder");
assertThat(TestKafka.get().named(result.status().run().id())).isEmpty();
}

/** One member handles 50 records a second, for the window and a drain of 2 s. */
@Test void whatASlowGroupHasNotReachedIsUnreadAndNotLost() {
Results results = new TestRun("topic: {partitions: 1}, duration: 3s, drainTimeout: 2s, producers: {rate: 200}, consumers: {type: Share, processingTime: 20ms, config: {max.poll.records: 5}}").passed();

assertThat(results.delivery().lost()).isZero();
assertThat(results.delivery().unread()).isEqualTo(600 - results.consume().records()).isBetween(340L, 450L);
assertThat(results.lag().peakRecords()).isBetween(350L, 550L);
}

@Test void recordsThatAreDeletedBeforeTheirDeliveryAreLost() throws Exception {
String topic = TestKafka.get().newTopic(1);
try (var producer = TestKafka.get().producer()) { producer.send(new ProducerRecord<>(topic, new byte[9])).get(); }
BenchmarkStatus status = new TestRun("topic: {existing: [" + topic + "]}, producers: {rate: 5000, records: 500}, duration: 5s, consumers: {type: Share, processingTime: 50ms, config: {max.poll.records: 1}}").meanwhile(now -> {
await().until(() -> TestKafka.get().endOffsets(topic) == 501);
TestKafka.get().admin.deleteRecords(Map.of(new TopicPartition(topic, 0), RecordsToDelete.beforeOffset(491))).all().get();
}).status();

TestRun.assertEnded(status, Phase.Failed, "ThresholdsMissed");
assertThat(status.results().delivery().lost()).isEqualTo(500 - status.results().consume().records()).isGreaterThan(300);
}

@Test void aSweepComparesTheTwoTypes() {
RunResult result = new TestRun("producers: {rate: 300}, sweep: [{field: consumers.type, values: [Consumer, Share]}], thresholds: [delivery.unread <= 0]").result();

TestRun.assertEnded(result.status(), Phase.Passed, "ThresholdsMet");
assertThat(result.steps()).extracting(step -> step.results().consume().records(), step -> step.results().delivery().more().get("redelivered")).containsExactly(tuple(300L, null), tuple(300L, 0.0));
}

@Test void aBrokerWithoutShareGroupsSaysWhatToTurnOn() throws Exception {
try (EmbeddedKafka kafka = EmbeddedKafka.start(new EmbeddedKafka.Options("127.0.0.1", 0, 1, settings -> {}, TestKafka.QUICK_JVM), () -> false);
Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()))) {
admin.updateFeatures(Map.of("share.version", new FeatureUpdate((short) 0, FeatureUpdate.UpgradeType.SAFE_DOWNGRADE)), new UpdateFeaturesOptions()).all().get();
await().until(() -> !admin.describeFeatures().featureMetadata().get().finalizedFeatures().containsKey("share.version"));

BenchmarkStatus status = new TestRun(TestRun.on(kafka) + "consumers: {type: Share}").status();

TestRun.assertEnded(status, Phase.Error, "ShareGroupsUnavailable");
assertThat(status.message()).contains("share.version=1");
} }
}
