package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.KafkaLog;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewPartitionReassignment;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.ElectionType;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;

/** Tests both engines with leader changes and record loss on three brokers. A KafkaConsumer checks what remains. */
@Isolated
@Execution(ExecutionMode.SAME_THREAD)
@Tag("full")
class LeaderChangeIT {
    private static final Duration LONG = Duration.ofMinutes(1);

    private static EmbeddedKafka kafka;
    private static Admin admin;

    private final String topic = "own-" + UUID.randomUUID();
    private final TopicPartition partition = new TopicPartition(topic, 0);

    @BeforeAll
    static void start() throws IOException {
        Map<String, String> settings = Map.of(
                "broker.session.timeout.ms",
                "6000",
                "broker.heartbeat.interval.ms",
                "500",
                "auto.leader.rebalance.enable",
                "false",
                "offsets.topic.replication.factor",
                "1",
                "offsets.topic.num.partitions",
                "1");
        kafka = EmbeddedKafka.start(
                new EmbeddedKafka.Options(
                        "127.0.0.1",
                        0,
                        3,
                        broker -> {
                            broker.putAll(settings);
                            // Broker 0 is the only controller and has no replica, so the others can be killed.
                            broker.put(
                                    "controller.quorum.voters",
                                    broker.getProperty("controller.quorum.voters")
                                            .split(",", 2)[0]);
                            if (!broker.get("node.id").equals("0")) {
                                broker.put("process.roles", "broker");
                                broker.put("listeners", broker.get("advertised.listeners"));
                            }
                        },
                        TestKafka.QUICK_JVM),
                () -> false);
        admin = Admin.create(Map.of("bootstrap.servers", servers()));
        await().atMost(LONG)
                .ignoreExceptions()
                .until(() -> admin.createTopics(List.of(new NewTopic("__consumer_offsets", Map.of(0, List.of(0)))
                                        .configs(Map.of("cleanup.policy", "compact"))))
                                .all()
                                .get()
                        == null);
    }

    @AfterAll
    static void stop() throws IOException {
        admin.close(Duration.ZERO);
        kafka.close();
    }

    @AfterEach
    void restoreTheBrokers() throws Exception {
        for (int id = 1; id <= 2; id++) {
            if (kafka.brokers().get(id).process().isAlive()) {
                signal("CONT", id);
            } else {
                kafka.restart(id);
            }
        }
        await().atMost(LONG).ignoreExceptions().until(() -> replicas().isr().size() == 2);
    }

    private static String servers() {
        return kafka.bootstrapServers().split(",", 2)[0];
    }

    private static void signal(String name, int broker) throws Exception {
        TestRun.signal(name, kafka.brokers().get(broker).process().pid());
    }

    private TopicPartitionInfo replicas() throws Exception {
        return admin.describeTopics(List.of(topic), new DescribeTopicsOptions().timeoutMs(1000))
                .allTopicNames()
                .get()
                .get(topic)
                .partitions()
                .get(0);
    }

    /** Prepares a run on a new topic, with broker 1 as the leader and broker 2 as the follower. */
    private TestRun run(String engine, String unclean, String spec) throws Exception {
        admin.createTopics(List.of(new NewTopic(topic, Map.of(0, List.of(1, 2)))
                        .configs(Map.of("unclean.leader.election.enable", unclean))))
                .all()
                .get();
        await().atMost(LONG).ignoreExceptions().until(() -> replicas().isr().size() == 2);
        return new TestRun(
                "kafka: {bootstrapServers: '%s'}, engine: %s, topic: {existing: [%s]}, records: {size: 100}, %s"
                        .formatted(servers(), engine, topic, spec));
    }

    private void electBrokerTwo() throws Exception {
        admin.alterPartitionReassignments(Map.of(partition, Optional.of(new NewPartitionReassignment(List.of(2, 1)))))
                .all()
                .get();
        admin.electLeaders(ElectionType.PREFERRED, Set.of(partition)).all().get();
        await().atMost(LONG).until(() -> replicas().leader().id() == 2);
    }

    private static void awaitWindowShare(TestRun run, int percent) {
        await().atMost(LONG)
                .pollInterval(Duration.ofMillis(20))
                .until(() -> run.latest().summary().progress().matches("\\d+%")
                        && Integer.parseInt(run.latest().summary().progress().replace("%", "")) >= percent);
    }

    /** A consumer that stayed with the suspended old leader would wait 30 seconds for its request to time out. */
    @EachEngine
    void aPreferredLeaderElectionIsFollowed(String engine) throws Exception {
        TestRun run = run(
                engine,
                "false",
                "producers: {rate: 200}, duration: 10s, drainTimeout: 15s, thresholds: ['produce.unsent == 0']");
        Results results = run.meanwhile(started -> {
                    awaitWindowShare(run, 10);
                    electBrokerTwo();
                    awaitWindowShare(run, 50);
                    signal("STOP", 1);
                    await().atMost(LONG).until(() -> run.latest().phase().isOutcome());
                    signal("CONT", 1);
                })
                .passed();
        assertThat(results.delivery()).isEqualTo(new Delivery(1.0, 0L, 0, 0L, 0, null));
        assertThat(KafkaLog.read(servers(), topic)).hasSize(2000);
    }

    @EachEngine
    void withNoAcknowledgementsTheNewLeaderIsFoundAtOnce(String engine) throws Exception {
        run(engine, "false", "producers: {rate: 200, config: {acks: 0}}, consumers: {groups: 0}, duration: 10s")
                .midWindow(now -> electBrokerTwo())
                .passed();
        assertThat(KafkaLog.read(servers(), topic)).hasSizeGreaterThan(1700);
    }

    @EachEngine
    void aTailThatOnlyTheLeaderHadIsLost(String engine) throws Exception {
        TestRun run = run(engine, "false", "producers: {rate: 200, config: {acks: 1}}, duration: 6s, drainTimeout: 2m");
        BenchmarkStatus status = run.meanwhile(started -> {
                    awaitWindowShare(run, 45);
                    signal("STOP", 2);
                    await().atMost(LONG)
                            .pollInterval(Duration.ofMillis(20))
                            .until(() -> run.latest().reason().equals("Draining"));
                    kafka.brokers().get(1).kill();
                    signal("CONT", 2);
                })
                .status();
        long missing = status.results().produce().records() - KafkaLog.distinct(KafkaLog.read(servers(), topic));
        assertThat(status.results().delivery())
                .extracting(Delivery::lost, Delivery::unread)
                .containsExactly(missing, 0L);
        assertThat(TestRun.warning(status, "RecordsLost")).startsWith(missing + " acknowledged records");
        TestRun.assertEnded(status, Phase.Failed, "ThresholdsMissed");
    }

    @EachEngine
    void anUncleanElectionTruncatesWhatWasRead(String engine) throws Exception {
        TestRun run = run(engine, "true", "producers: {rate: 200}, duration: 24s, drainTimeout: 1m");
        BenchmarkStatus status = run.meanwhile(started -> {
                    awaitWindowShare(run, 5);
                    signal("STOP", 2);
                    await().atMost(LONG)
                            .ignoreExceptions()
                            .until(() -> replicas().isr().size() == 1);
                    awaitWindowShare(
                            run,
                            Integer.parseInt(run.latest().summary().progress().replace("%", "")) + 12);
                    kafka.brokers().get(1).kill();
                    signal("CONT", 2);
                })
                .status();
        Delivery delivery = status.results().delivery();
        long missing = status.results().produce().records() - KafkaLog.distinct(KafkaLog.read(servers(), topic));
        // A batch that was in flight at the kill is read, truncated, written again and read again.
        assertThat(List.of(delivery.lost(), delivery.duplicated()))
                .as(delivery.toString())
                .allMatch(records -> records < 20);
        long truncated = Long.parseLong(TestRun.warning(status, "LogTruncated").replaceAll("\\D", ""));
        assertThat(delivery.lost() + truncated - delivery.duplicated())
                .isEqualTo(missing)
                .isGreaterThan(1000);
        assertThat(status.phase()).isEqualTo(Phase.Failed);
    }

    @Test
    void aReadOnlyTestCountsATailThatWasTruncatedBeforeItWasRead() throws Exception {
        String write = "kafka: {bootstrapServers: '%s'}, topic: {existing: [%s]}, ".formatted(servers(), topic);
        run("Batch", "true", "producers: {rate: Unlimited, records: 10}").passed();

        kafka.brokers().get(2).kill();
        await().atMost(LONG).ignoreExceptions().until(() -> replicas().isr().size() == 1);
        new TestRun(write + "producers: {rate: Unlimited, records: 90}").passed();
        BenchmarkStatus status = new TestRun(write + "producers: {count: 0}")
                .beforeStart(now -> {
                    kafka.brokers().get(1).kill();
                    kafka.restart(2);
                })
                .status();
        assertThat(TestRun.warning(status, "RetentionLoss")).startsWith("90 records were removed");
        assertThat(status.results().consume().records()).isEqualTo(10);
    }

    @Test
    void leadersThatAreAllOnOneBrokerAreAWarning() throws Exception {
        admin.createTopics(List.of(new NewTopic(
                        topic,
                        IntStream.range(0, 6)
                                .boxed()
                                .collect(Collectors.toMap(number -> number, number -> List.of(1, 2))))))
                .all()
                .get();
        await().atMost(LONG).ignoreExceptions().until(() -> replicas().leader() != null);
        assertThat(TestRun.warning(
                        new TestRun(TestRun.on(kafka) + "topic: {existing: [" + topic + "]}, producers: {rate: 50}")
                                .status(),
                        "UnevenLeaders"))
                .startsWith("Broker 1 led 100% of the partitions");
    }
}
