package io.kafkabench.cli.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.support.EachEngine;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.worker.runtime.Waiter;
import io.kafkabench.worker.topics.Replicas;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewPartitionReassignment;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;

/** Runs on four brokers in three racks. The last test kills one. */
@Isolated
@Execution(ExecutionMode.SAME_THREAD)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PlacementIT {
    private static EmbeddedKafka kafka;
    private static Admin admin;

    @BeforeAll
    static void start() throws IOException {
        kafka = EmbeddedKafka.start(
                new EmbeddedKafka.Options(
                                "127.0.0.1",
                                0,
                                4,
                                broker -> broker.putAll(Map.of(
                                        "broker.session.timeout.ms", "4000", "broker.heartbeat.interval.ms", "500")),
                                TestKafka.QUICK_JVM)
                        .inRacks(List.of("a", "b", "c"))
                        .withMetrics(),
                () -> false);
        admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()));
    }

    @AfterAll
    static void stop() throws IOException {
        admin.close(Duration.ZERO);
        kafka.close();
    }

    private static TestRun run(String topic, String more) {
        return new TestRun("kafka: {bootstrapServers: '" + kafka.bootstrapServers()
                + "'}, records: {size: 1000}, producers: {rate: 600}, topic: {" + topic + "}, " + more);
    }

    private static String keptTopic(BenchmarkStatus status) throws Exception {
        return admin.listTopics().names().get().stream()
                .filter(name -> name.contains(status.run().id()))
                .findFirst()
                .orElseThrow(() -> new AssertionError(status.message()));
    }

    private static List<List<Integer>> replicas(String topic) throws Exception {
        return admin.describeTopics(List.of(topic)).allTopicNames().get().get(topic).partitions().stream()
                .map(partition -> partition.replicas().stream().map(Node::id).toList())
                .toList();
    }

    @EachEngine
    void trafficBetweenZonesFollowsFromWhereTheLeadersAre(String engine) {
        Results results = run("partitions: 6, placement: {brokers: 3}", "duration: 4s, engine: " + engine)
                .zones("a")
                .passed();

        // Two of the three leaders are in other zones, and each has two followers in others again.
        double wire = results.produce().wireBytesPerSecond();
        assertThat(results.crossZone().produceBytesPerSecond()).isCloseTo(wire * 2 / 3, withinPercentage(8));
        assertThat(results.crossZone().consumeBytesPerSecond()).isCloseTo(wire * 2 / 3, withinPercentage(12));
        assertThat(results.crossZone().replicationBytesPerSecond()).isCloseTo(wire * 2, withinPercentage(8));
    }

    @Test
    void zonesThatMatchNoRackGiveNoFigure() {
        assertThat(run("partitions: 3", "duration: 1s").zones("eu-1").passed().crossZone())
                .isNull();
    }

    @Test
    void aPlacementThatTheClusterCannotHaveIsRefusedByName() {
        assertThat(run("partitions: 5, placement: {brokers: 5}", "duration: 1s")
                        .status()
                        .message())
                .contains("topic.placement.brokers", "the 4 that the cluster has");
        assertThat(run(
                                "partitions: 3, config: {min.insync.replicas: 3}, placement: {brokers: 3, without: Zone}",
                                "duration: 1s")
                        .status()
                        .message())
                .contains("topic.placement.without", "would take no writes");
    }

    @Test
    void aBalancerThatMovesAReplicaMakesTheStepInconclusive() {
        BenchmarkStatus status = run("partitions: 3, placement: {brokers: 3}", "duration: 8s")
                .midWindow(now -> admin.alterPartitionReassignments(Map.of(
                                new TopicPartition(TestRun.topicOf(now), 0),
                                Optional.of(new NewPartitionReassignment(List.of(0, 1, 3)))))
                        .all()
                        .get())
                .status();

        TestRun.assertEnded(status, Phase.Inconclusive, "ReplicasMoved");
    }

    /** Returns the bytes that each broker has taken from producers and from leaders. A broker that is down has taken none. */
    private static double[] bytesIn() throws IOException {
        double[] bytes = new double[4];
        for (int id = 0; id < 4; id++) {
            if (kafka.brokers().get(id).process().isAlive()) {
                try (InputStream page =
                        URI.create(kafka.metricsUrls().get(id)).toURL().openStream()) {
                    bytes[id] = new String(page.readAllBytes(), UTF_8)
                            .lines()
                            .filter(line -> line.matches(
                                    "kafka_server_brokertopicmetrics_(replication)?bytesinpersec_total .*"))
                            .mapToDouble(line -> Double.parseDouble(line.split(" ", -1)[1]))
                            .sum();
                }
            }
        }
        return bytes;
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void leavingABrokerOutLoadsTheOthersAsItsRealOutageDoes() throws Exception {
        String load = "consumers: {groups: 0}, duration: 6s";
        String whole = keptTopic(run("partitions: 12, keep: true, placement: {brokers: 4}", "duration: 1s")
                .status());
        double[] before = bytesIn();
        BenchmarkStatus without = run("partitions: 12, keep: true, placement: {brokers: 4, without: Broker}", load)
                .status();
        double[] between = bytesIn();
        List<Integer> left = replicas(keptTopic(without)).stream()
                .flatMap(List::stream)
                .distinct()
                .toList();
        int down = IntStream.range(0, 4)
                .filter(id -> !left.contains(id))
                .findFirst()
                .orElseThrow();

        kafka.brokers().get(down).kill();
        await().atMost(Duration.ofMinutes(1))
                .ignoreExceptions()
                .until(() -> admin.describeCluster(new DescribeClusterOptions().timeoutMs(1000))
                                .nodes()
                                .get()
                                .size()
                        == 3);
        BenchmarkStatus really = run("existing: [" + whole + "]", load).status();
        double[] after = bytesIn();

        assertThat(List.of(without, really))
                .allSatisfy(status ->
                        assertThat(status.phase()).as(status.message()).isEqualTo(Phase.Passed));
        assertThat(left)
                .hasSize(3)
                .allSatisfy(id -> assertThat(between[id] - before[id])
                        .isGreaterThan(1.7e6)
                        .isCloseTo(after[id] - between[id], withinPercentage(5)));
        assertThat(Replicas.read(admin, Waiter.UNSTOPPABLE).flatMap(Replicas::problem))
                .as("the cause of ClusterDegraded")
                .get()
                .asString()
                .contains("on a broker that is not running");
    }
}
