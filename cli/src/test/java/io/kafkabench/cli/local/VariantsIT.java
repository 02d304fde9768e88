package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.ThresholdResult;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.html.HtmlReport;
import io.kafkabench.cli.output.JunitFormat;
import io.kafkabench.cli.output.MarkdownFormat;
import io.kafkabench.cli.output.TextFormat;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import io.kafkabench.worker.topics.ClusterFacts;
import java.io.IOException;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.server.common.MetadataVersion;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.Isolated;

/** Compares two real brokers. The second is reached through its own address, and can be made slower by a known amount. */
@Isolated
@Execution(ExecutionMode.SAME_THREAD)
class VariantsIT {
    private static final String LOAD =
            "records: {size: 100}, producers: {rate: 200, config: {linger.ms: 0}}, consumers: {groups: 0}, warmup: 1s, duration: 2s, ";
    private static EmbeddedKafka other;

    @BeforeAll
    static void start() throws IOException {
        other = EmbeddedKafka.start(
                new EmbeddedKafka.Options(
                        "127.0.0.1", 0, 1, settings -> settings.put("num.io.threads", "3"), TestKafka.QUICK_JVM),
                () -> false);
    }

    @AfterAll
    static void stop() throws IOException {
        other.close();
    }

    private static String variants(String moreOfNext) {
        return "variants: [{name: current}, {name: next, kafka: {bootstrapServers: '" + other.bootstrapServers() + "'}"
                + moreOfNext + "}], ";
    }

    /** A record waits for half of the linger on average, so 50 ms against 100 ms is close to a doubling. */
    @Test
    void aKnownDifferenceFailsItsRuleAndLosesTheChoice() throws Exception {
        RunResult result = new TestRun(
                        LOAD.replace("linger.ms: 0", "linger.ms: 100")
                                + variants(", set: {producers.config.linger.ms: 200}")
                                + "choose: {lowest: ackLatency.p50Ms}, thresholds: ['ackLatency.p50Ms <= variants.current + 20%']")
                .result();
        BenchmarkStatus status = result.status();

        assertThat(status.choice().name()).as(status.message()).isEqualTo("current");
        assertThat(status.thresholds())
                .singleElement()
                .extracting(ThresholdResult::outcome)
                .isEqualTo(ThresholdResult.Outcome.Failed);
        assertThat(status.combinations().get(1).changes().get(0).percent()).isBetween(70.0, 110.0);
        assertThat(status.differences())
                .contains("num.io.threads: 8 -> 3")
                .noneMatch(difference -> difference.matches(".*(listener|ssl|sasl|log.dir).*"));
        assertThat(status.cluster().metadataVersion()).isEqualTo(MetadataVersion.LATEST_PRODUCTION.version());
        assertThat(TextFormat.render(result))
                .startsWith("Choose current")
                .contains("# producer.properties of current\nlinger.ms=100", "is no change");
        assertThat(JunitFormat.render(result)).contains("reference", "change +").doesNotContain("<failure");
        assertThat(HtmlReport.render(result)).contains("Change in ackLatency.p50Ms from current");
        assertThat(MarkdownFormat.render(result)).contains("| current (chosen) | Passed |");
        assertThat(TestKafka.get().named(status.run().id())).isEmpty();
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", other.bootstrapServers()))) {
            await().until(() -> admin.listTopics().names().get().isEmpty());
        }
    }

    @Test
    void twoLikeBrokersAreWithinTheMargin() {
        BenchmarkStatus status = new TestRun(LOAD.replace("linger.ms: 0", "linger.ms: 100") + variants("")
                        + "thresholds: ['ackLatency.p50Ms <= variants.current + 20%']")
                .status();

        TestRun.assertEnded(status, Phase.Passed, "ThresholdsMet");
        assertThat(status.combinations().get(1).changes().get(0).percent()).isBetween(-10.0, 10.0);
    }

    @Test
    void aVariantThatCannotBeReachedIsNamedBeforeAnyLoad() {
        RunResult result = new TestRun("variants: [{name: current}, {name: next, kafka: {bootstrapServers: '"
                        + TestKafka.closedAddress() + "'}}]")
                .result();

        TestRun.assertEnded(result.status(), Phase.Error, "ConnectionRefused");
        assertThat(result.status().message()).contains("Variant next: ");
        assertThat(result.steps()).isEmpty();
    }

    @Test
    void eachReleasedMetadataVersionHasItsName() {
        assertThat(MetadataVersion.VERSIONS)
                .filteredOn(MetadataVersion::isProduction)
                .allSatisfy(version -> assertThat(ClusterFacts.versionName(version.featureLevel()))
                        .isEqualTo(version.version()));
    }
}
