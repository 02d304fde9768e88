package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Capacity;
import io.kafkabench.api.status.Phase;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Has a broker of its own, because the shared one has shortened quota windows. */
@Tag("full")
class QuotaSearchIT {
    private static final double QUOTA = 2_000_000;

    @Test
    @Timeout(420)
    void aSearchWithTheDefaultTimingFindsAQuotaInSixStepsOrFewer() throws Exception {
        try (EmbeddedKafka kafka = EmbeddedKafka.start(
                        new EmbeddedKafka.Options("127.0.0.1", 0, 1, unchanged -> {}, TestKafka.QUICK_JVM),
                        () -> false);
                Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()))) {
            admin.alterClientQuotas(List.of(new ClientQuotaAlteration(
                            new ClientQuotaEntity(Map.of(ClientQuotaEntity.CLIENT_ID, "searched")),
                            List.of(new ClientQuotaAlteration.Op("producer_byte_rate", QUOTA)))))
                    .all()
                    .get();

            BenchmarkStatus status = new TestRun(
                            TestRun.on(kafka)
                                    + "producers: {config: {client.id: searched}}, warmup: 5s, duration: 20s, search: {minRate: 200, maxRate: 20000}")
                    .status();

            TestRun.assertEnded(status, Phase.Passed, "CapacityFound");
            assertThat(status.steps()).hasSizeLessThanOrEqualTo(6);
            // The quota also counts the protocol's bytes, which add 1.5% to these records.
            assertThat(status.capacity().bytesPerSecond())
                    .as(status.steps().toString())
                    .isBetween(QUOTA / 1.015 / 1.05, QUOTA * 1.01);
            assertThat(status.capacity().limitedBy()).contains("quota");
        }
    }

    /** The broker's quota starts once the short steps have passed, as a disk's limit does when its credits are spent. */
    @Test
    @Timeout(600)
    void aSoakFindsALimitThatComesLate() throws Exception {
        try (EmbeddedKafka kafka = EmbeddedKafka.start(
                        new EmbeddedKafka.Options("127.0.0.1", 0, 1, unchanged -> {}, TestKafka.QUICK_JVM),
                        () -> false);
                Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.bootstrapServers()))) {
            TestRun run = new TestRun(
                    TestRun.on(kafka)
                            + "producers: {config: {client.id: searched}}, warmup: 1s, duration: 4s, search: {minRate: 200, maxRate: 4000, precisionPercent: 15, soak: 40s}");
            BenchmarkStatus status = run.meanwhile(started -> {
                        await().atMost(Duration.ofMinutes(2))
                                .until(() -> run.latest().steps() != null
                                        && run.latest().steps().stream()
                                                        .filter(step -> step.phase() == Phase.Passed)
                                                        .count()
                                                == 2);
                        admin.alterClientQuotas(List.of(new ClientQuotaAlteration(
                                        new ClientQuotaEntity(Map.of(ClientQuotaEntity.CLIENT_ID, "searched")),
                                        List.of(new ClientQuotaAlteration.Op("producer_byte_rate", QUOTA)))))
                                .all()
                                .get();
                    })
                    .status();

            TestRun.assertEnded(status, Phase.Passed, "CapacityFound");
            assertThat(status.capacity())
                    .extracting(Capacity::burstRecordsPerSecond, Capacity::heldSeconds)
                    .containsExactly(4000.0, 40.0);
            assertThat(status.capacity().bytesPerSecond())
                    .as(status.steps().toString())
                    .isBetween(QUOTA / 1.015 / 1.15, QUOTA * 1.05);
        }
    }
}
