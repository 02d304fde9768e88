package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.support.KafkaProxy;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.cli.support.WorkerProcesses;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.protocol.Errors;
import org.junit.jupiter.api.Test;

/** Tests on a real broker that a poor result names its true cause. */
class NamedCausesIT {
    private final TestKafka kafka = TestKafka.get();

    @Test
    void aRateThatAQuotaDoesNotAllowFails() throws Exception {
        kafka.limitProducer("not-carried", 100_000);
        BenchmarkStatus status =
                new TestRun("producers: {rate: 200, config: {client.id: not-carried}}, duration: 6s").status();
        TestRun.assertEnded(status, Phase.Failed, "ThresholdsMissed");
        assertThat(status.message()).startsWith("Missed produce.rateRatio >= 99%");
        assertThat(status.bottleneck().kind()).isEqualTo(BottleneckKind.Quota);
    }

    @Test
    void aDeletedTopicIsNamed() {
        TestRun run = new TestRun("producers: {rate: 50}, consumers: {type: Share}, duration: 1m")
                .midWindow(now -> kafka.admin
                        .deleteTopics(List.of(TestRun.topicOf(now)))
                        .all()
                        .get());
        BenchmarkStatus status = run.status();
        TestRun.assertEnded(status, Phase.Error, "TopicDeleted");
        assertThat(status.message()).contains(status.run().id() + "-s0-t0 was deleted");
    }

    @Test
    void aRefusedCodecIsNamed() {
        String refusing = kafka.proxy.connectionWith(
                KafkaProxy.refusing(ApiKeys.PRODUCE, any -> true, Errors.UNSUPPORTED_COMPRESSION_TYPE));
        BenchmarkStatus status = new TestRun(
                        refusing + "producers: {rate: 50, config: {compression.type: zstd}}, drainTimeout: 3s")
                .status();
        TestRun.assertEnded(status, Phase.Failed, "ThresholdsMissed");
        assertThat(status.message()).contains("compression.type is zstd");
        assertThat(status.bottleneck().kind()).isEqualTo(BottleneckKind.Unknown);
    }

    @Test
    void aFetchThatTheLoadNeverFillsIsNamed() {
        BenchmarkStatus status = new TestRun(
                        "engine: Batch, records: {size: 100}, producers: {rate: 20}, consumers: {config: {fetch.min.bytes: 1000000, fetch.max.wait.ms: 3000}}, duration: 6s, thresholds: ['endToEndLatency.p90Ms < 1000']")
                .status();
        assertThat(status.bottleneck().kind())
                .as(status.bottleneck().message())
                .isEqualTo(BottleneckKind.ClientSetting);
        assertThat(status.bottleneck().message()).contains("fetch.min.bytes");
        assertThat(TestRun.warningReasons(status)).contains("FetchWaitTooLong");
    }

    @Test
    void aRackThatNoBrokerIsInIsAWarning() {
        assertThat(TestRun.warning(
                        new TestRun("producers: {rate: 5}, consumers: {config: {client.rack: nowhere}}").status(),
                        "UnknownRack"))
                .contains("client.rack is nowhere");
    }

    @Test
    void theLimitOnOpenFilesIsNamed() {
        BenchmarkStatus status = new TestRun("producers: {count: 120, rate: 240}")
                .launchedBy(new WorkerProcesses(List.of("prlimit", "--nofile=500:500"), TestKafka.QUICK_JVM))
                .status();
        TestRun.assertEnded(status, Phase.Error, "TooManyOpenFiles");
    }

    @Test
    void aBrokersLimitsOnConnectionsAndRetentionAreNamed() throws Exception {
        Map<String, String> limits = Map.of(
                "max.connections.per.ip",
                "24",
                "log.retention.check.interval.ms",
                "500",
                "log.initial.task.delay.ms",
                "500");
        try (EmbeddedKafka limited = EmbeddedKafka.start(
                new EmbeddedKafka.Options("127.0.0.1", 0, 1, broker -> broker.putAll(limits), TestKafka.QUICK_JVM),
                () -> false)) {
            BenchmarkStatus shared = new TestRun(
                            TestRun.on(limited)
                                    + "topic: {partitions: 1, config: {retention.ms: 1000, segment.ms: 1000}}, producers: {rate: 50}, consumers: {type: Share, processingTime: 80ms}, duration: 8s")
                    .status();
            TestRun.assertEnded(shared, Phase.Failed, "ThresholdsMissed");
            assertThat(shared.results().delivery().lost())
                    .isEqualTo(400 - shared.results().consume().records())
                    .isPositive();
            assertThat(TestRun.warningReasons(shared)).contains("RetentionLoss").doesNotContain("RecordsLost");
            TestRun.assertEnded(
                    new TestRun(TestRun.on(limited) + "producers: {count: 30, rate: 200}").status(),
                    Phase.Error,
                    "ConnectionLimit");
        }
    }
}
