package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.rig.KafkaProxy;
import io.kafkabench.cli.rig.Run;
import io.kafkabench.cli.rig.TestKafka;
import io.kafkabench.worker.Waiter;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.Errors;
import org.junit.jupiter.api.Test;

/** Topics and groups are deleted, or else all of them are named with the reason. */
class CleanUpIT {
    private final TestKafka kafka = TestKafka.get();

    @Test
    void everyKeptTopicIsNamed() throws Exception {
        BenchmarkStatus status = new Run(
                        "topic: {keep: true, count: 2}, repeat: 2, consumers: {groups: 0}, producers: {rate: 5}")
                .status();
        assertThat(kafka.named(status.run().id())).hasSize(4).allMatch(Run.warning(status, "TopicsKept")::contains);
    }

    @Test
    void aQuotaOnTheControllerIsWaitedOut() throws Exception {
        // Each creation and each deletion puts the client some 18 seconds in debt.
        kafka.setQuota("few-mutations", "controller_mutation_rate", 1);
        Run run = new Run(
                "kafka: {config: {client.id: few-mutations}}, topic: {partitions: 20}, producers: {rate: 5}, repeat: 2");
        BenchmarkStatus status = run.status();
        Run.assertEnded(status, Phase.Passed, "ThresholdsMet");
        assertThat(kafka.named(status.run().id())).isEmpty();
        assertThat(run.reasons()).contains("ControllerThrottled");
        assertThat(Run.warningReasons(status)).contains("ControllerThrottled").doesNotContain("CleanUpIncomplete");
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
        BenchmarkStatus status = new Run(connection + "producers: {rate: 5}").status();
        assertThat(kafka.named(status.run().id())).isEmpty();
        assertThat(Run.warningReasons(status)).doesNotContain("CleanUpIncomplete");
    }

    @Test
    void aRefusalIsGivenInKafkasWordsAndTheGroupStillGoes() throws Exception {
        BenchmarkStatus status = new Run(kafka.proxy.connectionWith(
                                KafkaProxy.refusing(ApiKeys.DELETE_TOPICS, any -> true, Errors.TOPIC_DELETION_DISABLED))
                        + "producers: {rate: 5}, repeat: 2")
                .status();
        Run.assertEnded(status, Phase.Error, "CleanUpIncomplete");
        assertThat(kafka.named(status.run().id())).singleElement().asString().endsWith("-s0-t0");
        assertThat(Run.warning(status, "CleanUpIncomplete"))
                .contains(status.run().id() + "-s0-t0", "TopicDeletionDisabled");
    }

    @Test
    void theGroupsOfEveryStepAreNamed() throws Exception {
        BenchmarkStatus status = new Run(kafka.proxy.connectionWith(KafkaProxy.refusing(
                                ApiKeys.DELETE_GROUPS, any -> true, Errors.GROUP_AUTHORIZATION_FAILED))
                        + "producers: {rate: 5}, repeat: 3")
                .status();
        assertThat(kafka.named(status.run().id()))
                .hasSize(3)
                .allMatch(Run.warning(status, "CleanUpIncomplete")::contains);
    }

    @Test
    void aDriverThatFailsStillCleansUp() throws Exception {
        Run run = new Run("duration: 1h, producers: {rate: 5}").inProcesses().midWindow(now -> {
            throw new IOException("No space left on device");
        });
        assertThatThrownBy(run::status).hasMessageContaining("No space left on device");
        assertThat(kafka.named(run.latest().run().id())).isEmpty();
    }
}
