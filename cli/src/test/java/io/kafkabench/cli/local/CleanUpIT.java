package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.support.KafkaProxy;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.worker.runtime.Waiter;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.Errors;
import org.junit.jupiter.api.Test;

/** Tests that a run deletes its topics and groups, or else names all that remain and says why. */
class CleanUpIT {
    private final TestKafka kafka = TestKafka.get();

    @Test
    void everyKeptTopicIsNamed() throws Exception {
        BenchmarkStatus status = new TestRun(
                        "topic: {keep: true, count: 2}, repeat: 2, consumers: {groups: 0}, producers: {rate: 5}")
                .status();
        assertThat(kafka.named(status.run().id())).hasSize(4).allMatch(TestRun.warning(status, "TopicsKept")::contains);
    }

    @Test
    void aQuotaOnTheControllerIsWaitedOut() throws Exception {
        // Each creation and each deletion exceeds the quota enough to throttle the client for about 18 seconds.
        kafka.setQuota("few-mutations", "controller_mutation_rate", 1);
        TestRun run = new TestRun(
                "kafka: {config: {client.id: few-mutations}}, topic: {partitions: 20}, producers: {rate: 5}, repeat: 2");
        BenchmarkStatus status = run.status();
        TestRun.assertEnded(status, Phase.Passed, "ThresholdsMet");
        assertThat(kafka.named(status.run().id())).isEmpty();
        assertThat(run.reasons()).contains("ControllerThrottled");
        assertThat(TestRun.warningReasons(status))
                .contains("ControllerThrottled")
                .doesNotContain("CleanUpIncomplete");
    }

    @Test
    void aBrokerThatIsAwayForAWhileIsWaitedFor() throws Exception {
        AtomicReference<Long> backAt = new AtomicReference<>();
        String connection = kafka.proxy.connectionWith((request, broker) -> {
            if (request.apiKey() == ApiKeys.DELETE_TOPICS) {
                backAt.compareAndSet(null, Waiter.in(Duration.ofSeconds(45)));
                return System.nanoTime() - backAt.get() < 0 ? null : broker.answer();
            }
            return broker.answer();
        });
        BenchmarkStatus status = new TestRun(connection + "producers: {rate: 5}").status();
        assertThat(kafka.named(status.run().id())).isEmpty();
        assertThat(TestRun.warningReasons(status)).doesNotContain("CleanUpIncomplete");
    }

    @Test
    void aRefusedTopicDeletionShowsKafkasErrorAndTheGroupIsStillDeleted() throws Exception {
        BenchmarkStatus status = new TestRun(kafka.proxy.connectionWith(
                                KafkaProxy.refusing(ApiKeys.DELETE_TOPICS, any -> true, Errors.TOPIC_DELETION_DISABLED))
                        + "producers: {rate: 5}, repeat: 2")
                .status();
        TestRun.assertEnded(status, Phase.Error, "CleanUpIncomplete");
        assertThat(kafka.named(status.run().id())).singleElement().asString().endsWith("-s0-t0");
        assertThat(TestRun.warning(status, "CleanUpIncomplete"))
                .contains(status.run().id() + "-s0-t0", "TopicDeletionDisabled");
    }

    @Test
    void theGroupsOfEveryStepAreNamed() throws Exception {
        BenchmarkStatus status = new TestRun(kafka.proxy.connectionWith(KafkaProxy.refusing(
                                ApiKeys.DELETE_GROUPS, any -> true, Errors.GROUP_AUTHORIZATION_FAILED))
                        + "producers: {rate: 5}, repeat: 3")
                .status();
        assertThat(kafka.named(status.run().id()))
                .hasSize(3)
                .allMatch(TestRun.warning(status, "CleanUpIncomplete")::contains);
    }

    @Test
    void aLocalRunThatFailsStillCleansUp() throws Exception {
        TestRun run = new TestRun("duration: 1h, producers: {rate: 5}")
                .inProcesses()
                .midWindow(now -> {
                    throw new IOException("No space left on device");
                });
        assertThatThrownBy(run::status).hasMessageContaining("No space left on device");
        assertThat(kafka.named(run.latest().run().id())).isEmpty();
    }
}
