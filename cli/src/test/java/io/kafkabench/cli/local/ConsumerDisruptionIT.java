package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.kafkabench.api.results.Delivery;
import io.kafkabench.api.results.DisruptionResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.WorkloadStatus;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Has a broker of its own, whose sessions and locks expire within seconds. Six partitions take 300 records/s. */
class ConsumerDisruptionIT {
    private static final String CLASSIC = "session.timeout.ms: 4000, ";
    private static final String COOPERATIVE =
            CLASSIC + "partition.assignment.strategy: org.apache.kafka.clients.consumer.CooperativeStickyAssignor";
    private static EmbeddedKafka kafka;

    @BeforeAll
    static void start() throws IOException {
        kafka = EmbeddedKafka.start(
                new EmbeddedKafka.Options(
                        "127.0.0.1",
                        0,
                        1,
                        settings -> {
                            Stream.of("min", "consumer.min", "consumer", "share.min", "share")
                                    .forEach(kind -> settings.put("group." + kind + ".session.timeout.ms", "4000"));
                            Stream.of("consumer.min", "consumer")
                                    .forEach(kind -> settings.put("group." + kind + ".heartbeat.interval.ms", "500"));
                            Stream.of("share.min", "share")
                                    .forEach(
                                            kind -> settings.put("group." + kind + ".record.lock.duration.ms", "4000"));
                        },
                        TestKafka.QUICK_JVM),
                () -> false);
    }

    @AfterAll
    static void stop() throws IOException {
        kafka.close();
    }

    private static BenchmarkStatus run(String consumers, String disruptions, int seconds) {
        BenchmarkStatus status = new TestRun(TestRun.on(kafka)
                        + "workers: {count: 2}, topic: {partitions: 6}, records: {size: 5000}, producers: {rate: 300}, duration: "
                        + seconds + "s, consumers: {perGroup: 3, " + consumers + "}, disruptions: [" + disruptions
                        + "]")
                .status();
        assertThat(status.phase()).as(status.message()).isEqualTo(Phase.Passed);
        assertThat(status.results().delivery())
                .extracting(Delivery::lost, Delivery::unread)
                .containsExactly(0L, 0L);
        assertThat(status.results().consume().records()).isEqualTo(300L * seconds);
        assertThat(TestRun.warningReasons(status)).doesNotContain("Rebalanced", "CleanUpIncomplete");
        return status;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {CLASSIC, "group.protocol: consumer, ", "group.protocol: consumer, group.instance.id: member, "})
    void aKilledConsumersPartitionsPauseForItsSessionAndRepeatWhatItHadNotCommitted(String config) {
        BenchmarkStatus status = run(
                "config: {" + config + "auto.commit.interval.ms: 600000}",
                "{at: 3s, action: Kill, consumers: 1, duration: 1s}",
                8);

        DisruptionResult kill = status.disruptions().get(0);
        // Its last heartbeat was up to half a second earlier, and the others learn of its end by theirs.
        assertThat(kill.pausedSeconds()).isBetween(3.4, 8.0);
        // It had a third of the partitions, and had committed nothing in its three seconds.
        assertThat(kill.duplicated())
                .isBetween(250L, 310L)
                .isEqualTo(status.results().delivery().duplicated());
        assertThat(kill.peakLagRecords()).isGreaterThan(500);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {CLASSIC + "| 6 | 6", COOPERATIVE + "| 2 | 4", "group.protocol: consumer | 2 | 4"})
    void aCleanRestartRepeatsNothingAndOnlyTheEagerProtocolPausesEveryPartition(String config, long least, long most) {
        BenchmarkStatus status =
                run("config: {" + config + "}", "{at: 2s, action: Restart, consumers: 1, duration: 3s}", 9);

        assertThat(status.disruptions().get(0).duplicated()).isZero();
        assertThat(status.disruptions().get(0).partitionsPaused()).isBetween(least, most);
        assertThat(status.disruptions().get(0).rebalances())
                .isGreaterThanOrEqualTo(2)
                .isEqualTo(status.results().consume().rebalances());
    }

    @Test
    void staticMembersRollWithNoRebalance() {
        DisruptionResult roll = run(
                        "config: {group.instance.id: member, session.timeout.ms: 20000}",
                        "{at: 1s, action: RollingRestart, consumers: 2, duration: 1s}",
                        11)
                .disruptions()
                .get(0);

        assertThat(roll)
                .extracting(
                        DisruptionResult::rebalances, DisruptionResult::partitionsPaused, DisruptionResult::duplicated)
                .containsExactly(0L, 6L, 0L);
        assertThat(roll.pausedSeconds()).isBetween(0.9, 4.0);
    }

    @Test
    void aFreezePausesForItsDurationAndAnAddedConsumerTakesPartitions() {
        List<DisruptionResult> both = run(
                        "config: {group.protocol: consumer}",
                        "{at: 1s, action: Freeze, consumers: 1, duration: 2s}, {at: 5s, action: Add, consumers: 3}",
                        9)
                .disruptions();

        assertThat(both.get(0).pausedSeconds()).isBetween(1.8, 3.0);
        assertThat(both)
                .extracting(DisruptionResult::partitionsPaused, DisruptionResult::duplicated)
                .containsExactly(tuple(2L, 0L), tuple(3L, 0L));
        assertThat(both.get(0).rebalances()).isZero();
    }

    @Test
    void aShareGroupLosesNothingToARestartOrAKill() {
        assertThat(run("type: Share", "{at: 2s, action: Restart, consumers: 1}", 6)
                        .results()
                        .delivery()
                        .duplicated())
                .isZero();
        assertThat(run("type: Share, processingTime: 5ms", "{at: 2s, action: Kill, consumers: 3, duration: 2s}", 8)
                        .results()
                        .disruption()
                        .pausedSeconds())
                .isGreaterThan(1.9);
    }

    @Test
    void onlyTheNamedWorkloadIsDisrupted() {
        List<WorkloadStatus> workloads = new TestRun(
                        TestRun.on(kafka)
                                + "duration: 7s, workloads: [{name: a, producers: {rate: 100}}, {name: b, producers: {rate: 100}}], disruptions: [{at: 1s, action: Restart, consumers: 1, duration: 2s, workload: b}]")
                .status()
                .workloads();

        assertThat(workloads.get(0).results().disruption().pausedSeconds()).isZero();
        assertThat(workloads.get(1).results().disruption().pausedSeconds()).isGreaterThan(1.9);
    }
}
