package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.spec.DisruptionAction;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.html.HtmlReport;
import io.kafkabench.cli.input.BenchmarkFile;
import io.kafkabench.cli.output.TextFormat;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.KafkaLog;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.worker.control.FileControlStore;
import io.kafkabench.worker.disruption.ClusterReader;
import io.kafkabench.worker.runtime.Waiter;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;

/** Disrupts three real brokers. The expected figures come from their settings, and from a plain KafkaConsumer. */
@Isolated
@Execution(ExecutionMode.SAME_THREAD)
class DisruptionIT {
    private static final double SESSION_SECONDS = 6;
    private static final String LOAD =
            "topic: {partitions: 6, config: {min.insync.replicas: 2}}, producers: {rate: 300}, records: {size: 100}, ";

    private static EmbeddedKafka kafka;
    private static Admin admin;

    private static EmbeddedKafka start(Map<String, String> more) throws IOException {
        return EmbeddedKafka.start(
                new EmbeddedKafka.Options(
                        "127.0.0.1",
                        0,
                        3,
                        settings -> {
                            settings.putAll(
                                    Map.of("broker.session.timeout.ms", "6000", "broker.heartbeat.interval.ms", "500"));
                            settings.putAll(more);
                        },
                        TestKafka.QUICK_JVM),
                () -> false);
    }

    @BeforeAll
    static void start() throws IOException {
        kafka = start(Map.of());
        admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers(), "request.timeout.ms", 2000));
    }

    @AfterAll
    static void stop() throws IOException {
        admin.close(Duration.ZERO);
        kafka.close();
    }

    @BeforeEach
    void awaitHealthyCluster() {
        try (ClusterReader cluster =
                new ClusterReader(Map.of("bootstrap.servers", kafka.bootstrapServers()), Waiter.UNSTOPPABLE)) {
            await().atMost(Duration.ofMinutes(2)).ignoreExceptions().untilAsserted(() -> {
                assertThat(List.of(0, 1, 2)).allMatch(broker -> cluster.inSync(broker, Set.of()));
                cluster.read().requireHealthy(List.of(0, 1, 2));
            });
        }
    }

    private static TestRun run(String spec) {
        return new TestRun(TestRun.on(kafka) + spec).disrupting(kafka);
    }

    private static List<Long> processIds() {
        return kafka.brokers().stream().map(broker -> broker.process().pid()).toList();
    }

    private static void withTopic(NewTopic topic, Runnable test) throws Exception {
        admin.createTopics(List.of(topic)).all().get();
        try {
            await().ignoreExceptions()
                    .until(() -> admin.describeTopics(List.of(topic.name()))
                                    .allTopicNames()
                                    .get()
                            != null);
            test.run();
        } finally {
            admin.deleteTopics(List.of(topic.name())).all().get();
        }
    }

    @Test
    @Tag("full")
    void adaptivePartitioningSendsLessToAFrozenBroker() {
        ObjectNode example = BenchmarkFile.read("../examples/records/adaptive-partitioning.yaml", null)
                .spec()
                .without("kafka");
        RunResult result = run(example.toString().replaceAll("^\\{|}$", "")).result();
        List<Double> shares = result.steps().stream()
                .map(step -> step.partitions().stream()
                                .filter(each -> each.leader() == 1)
                                .mapToDouble(StepResult.PartitionResult::produced)
                                .sum()
                        / step.results().produce().records())
                .toList();

        // The broker leads a third of the partitions, and is frozen for half of the window.
        assertThat(shares)
                .as(result.status().message())
                .satisfiesExactly(
                        plain -> assertThat(plain).isCloseTo(1 / 3.0, within(0.06)),
                        adaptive -> assertThat(adaptive).isCloseTo(1 / 6.0, within(0.06)));
    }

    @EachEngine
    void aFreezeOfThreeSecondsReadsThreeSeconds(String engine) {
        // The linger raises the usual latency, so that the machine's own hiccups are not taken for a relapse.
        RunResult result = run(LOAD.replace("rate: 300", "rate: 300, config: {linger.ms: 200}") + "engine: " + engine
                        + ", workers: {count: 2}, warmup: 2s, duration: 16s, disruptions: [{at: 4s, action: Freeze, broker: 1, duration: 3s}],"
                        + " thresholds: [disruption.unavailableSeconds < 2]")
                .result();

        TestRun.assertEnded(result.status(), Phase.Failed, "ThresholdsMissed");
        assertThat(result.status().disruptions()).singleElement().satisfies(freeze -> {
            assertThat(List.of(
                            freeze.action(),
                            freeze.broker(),
                            freeze.partitionsLed(),
                            freeze.lost(),
                            freeze.outOfOrder()))
                    .containsExactly(DisruptionAction.Freeze, 1, 2, 0L, 0L);
            assertThat(freeze.startSeconds()).isBetween(4.0, 6.0);
            assertThat(freeze.unavailableSeconds()).isBetween(2.9, 4.3);
            assertThat(freeze.inSyncSeconds()).isBetween(3.0, 7.0);
            assertThat(freeze.recoverySeconds()).isBetween(2.9, freeze.unavailableSeconds() + 2);
            assertThat(freeze.during().ackLatency().maxMs()).isBetween(2900.0, 4400.0);
            assertThat(List.of(freeze.before(), freeze.after()))
                    .allMatch(period -> period.ackLatency().p50Ms() < 500);
        });
        assertThat(TextFormat.render(result))
                .contains("Freeze of broker 1")
                .containsPattern("Timeline  0s -{14,23}F#+-+ 16s");
        assertThat(HtmlReport.render(result)).contains("label&quot;:&quot;Freeze 1&quot;");
    }

    @EachEngine
    @Tag("full")
    void aKillReadsTheSessionTimeoutAndWithTwoInSyncReplicasLosesNothing(String engine) {
        BenchmarkStatus status = run(LOAD + "engine: " + engine
                        + ", duration: 18s, disruptions: [{at: 3s, action: Kill, duration: 1h}], thresholds: [disruption.inSyncSeconds < 5]")
                .status();

        // A controller that dies with the broker adds its own election, after which the session starts anew.
        assertThat(status.results().disruption().unavailableSeconds())
                .isBetween(SESSION_SECONDS - 1, SESSION_SECONDS + 7);
        assertThat(status.results().delivery())
                .extracting(Delivery::lost, Delivery::unread)
                .containsExactly(0L, 0L);
        assertThat(status.results().consume().records()).isEqualTo(18 * 300);
        assertThat(status.results().disruption().inSyncSeconds()).isNull();
        TestRun.assertEnded(status, Phase.Failed, "ThresholdsMissed");
        assertThat(status.message()).contains("disruption.inSyncSeconds < 5 (not reached in the window)");
        assertThat(TestRun.warning(status, "NotRecovered")).contains("the replicas were not all in sync again");
        assertThat(TestRun.warningReasons(status)).doesNotContain("KafkaUnreachable");
    }

    /** Followers that fetch only every two seconds are in sync, yet lack the newest records. */
    @Test
    @Tag("full")
    void withAcksOfOneTheLossIsWhatKafkasOwnConsumerMisses() throws IOException {
        try (EmbeddedKafka slow = start(Map.of(
                "replica.fetch.min.bytes",
                "1000000",
                "replica.fetch.wait.max.ms",
                "2000",
                "offsets.topic.num.partitions",
                "1"))) {
            RunResult result = new TestRun(
                            TestRun.on(slow)
                                    + "topic: {partitions: 3, keep: true}, records: {size: 100}, producers: {rate: 1500, config: {acks: 1}}, duration: 6s, drainTimeout: 1m,"
                                    + " disruptions: [{at: 3s, action: Kill}], sweep: [{field: engine, values: [Client, Batch]}]")
                    .disrupting(slow)
                    .result();

            assertThat(result.steps())
                    .hasSize(2)
                    .allSatisfy(step -> {
                        long missing = step.results().produce().records()
                                - KafkaLog.distinct(KafkaLog.read(
                                        slow.bootstrapServers(),
                                        step.plan().json().at("/topics/names/0").asText()));
                        assertThat(step.disruptions())
                                .as(step.verdict().message())
                                .singleElement()
                                .extracting(DisruptionResult::lost)
                                .isEqualTo(missing);
                        assertThat(step.verdict().phase()).isEqualTo(missing > 0 ? Phase.Failed : Phase.Passed);
                    })
                    .anyMatch(step -> step.results().delivery().lost() > 0);
        }
    }

    @Test
    void aDisruptionThatWouldTakeSomeoneElsesPartitionOfflineIsRefusedAndEndsASearch() throws Exception {
        List<Long> before = processIds();
        withTopic(new NewTopic("theirs", Map.of(0, List.of(2))), () -> {
            RunResult result =
                    run("search: {minRate: 50, maxRate: 100}, warmup: 1s, duration: 4s, disruptions: [{at: 1s, action: Kill, broker: 2}]")
                            .result();

            TestRun.assertEnded(result.status(), Phase.Inconclusive, "DisruptionRefused");
            assertThat(result.status().message()).contains("Kill of broker 2", "would go offline: theirs-0");
            assertThat(result.steps()).hasSize(1);
            assertThat(result.status().capacity()).isNull();
        });
        assertThat(processIds()).isEqualTo(before);
    }

    @Test
    void aBrokerWithNoneOfTheRunsPartitionsShowsNothing() throws Exception {
        withTopic(
                new NewTopic("elsewhere", Map.of(0, List.of(0, 1))),
                () -> TestRun.assertEnded(
                        run("topic: {existing: [elsewhere]}, producers: {rate: 50}, duration: 5s, disruptions: [{at: 1s, action: Freeze, broker: 2, duration: 200ms}]")
                                .status(),
                        Phase.Inconclusive,
                        "DisruptionMissed"));
    }

    @Test
    void anUnknownBrokerIsAnErrorBeforeAnyLoad() {
        BenchmarkStatus status = run("duration: 5s, disruptions: [{at: 1s, action: Kill, broker: 7}]")
                .status();

        TestRun.assertEnded(status, Phase.Error, "InvalidSpec");
        assertThat(status.message()).contains("the running brokers are [0, 1, 2]");
        assertThat(status.results()).isNull();
    }

    /** The state machine stands still, as an operator that is down would, while the user suspends the run. */
    @Test
    void aSuspendedRunDisruptsNothingEvenIfItsWorkersHaveNotHeard() {
        List<Long> before = processIds();
        TestRun run = run("producers: {rate: 50}, duration: 9s, disruptions: [{at: 6s, action: Kill}]");
        BenchmarkStatus status = run.midWindow(now -> {
                    run.cancel();
                    await().atMost(Duration.ofMinutes(1))
                            .until(() -> Files.readString(
                                            new FileControlStore(run.folder(), 0).file(ConfigMapKeys.REPORT))
                                    .contains("did not confirm in time"));
                })
                .status();

        assertThat(status.phase()).isEqualTo(Phase.Cancelled);
        assertThat(status.disruptions()).isNull();
        assertThat(processIds()).isEqualTo(before);
    }
}
