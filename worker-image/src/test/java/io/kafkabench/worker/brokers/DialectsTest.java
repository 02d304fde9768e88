package io.kafkabench.worker.brokers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Reads two real pages of each dialect. They were scraped 20 seconds apart from one Kafka 4.4 node that was both broker and
 * controller, while it took 100 records of 10,000 bytes each second, and nothing read them.
 */
class DialectsTest {
    private static Map<String, Double> metrics(String dialect) throws IOException {
        PageHistory history = new PageHistory(8);
        for (int scrape = 0; scrape < 2; scrape++) {
            try (InputStream page = new GZIPInputStream(
                    DialectsTest.class.getResourceAsStream("/pages/" + dialect + "-" + scrape + ".txt.gz"))) {
                history.add(Snapshot.parse(page, scrape * 20_000_000_000L));
            }
        }
        assertThat(history.problem(20_000_000_000L)).isEmpty();
        return history.metrics();
    }

    @ParameterizedTest
    @CsvSource({
        "stock-rules, false",
        "confluent-rules, false",
        "no-rules, true",
        "no-rules-lower-case, true",
        "strimzi-rules, true",
        "strimzi-reporter, true"
    })
    void aBrokersFiguresAreRightOrAbsent(String dialect, boolean hasEachNetworkThread) throws IOException {
        Map<String, Double> metrics = metrics(dialect);
        assertThat(metrics.get("bytesInPerSecond")).isCloseTo(1_007_000, withinPercentage(2));
        assertThat(metrics).containsEntry("bytesOutPerSecond", 0.0).containsEntry("underReplicatedPartitions", 0.0);
        assertThat(metrics.get("requestHandlerIdle")).isBetween(0.9, 1.0);
        assertThat(metrics.get("cpuCores")).isBetween(0.01, 1.0);
        assertThat(metrics.containsKey("networkThreadIdle")).isEqualTo(hasEachNetworkThread);
        assertThat(metrics.getOrDefault("networkThreadIdle", 1.0)).isBetween(0.9, 1.0);
    }

    @Test
    void theNodeExporterGivesOnlyTheNodesFigures() throws IOException {
        assertThat(metrics("node-exporter"))
                .containsEntry("nodeCpuCores", 2.0)
                .containsKeys("diskIops", "diskBusy", "ioWait", "networkBytesPerSecond")
                .doesNotContainKeys("cpuCores", "bytesInPerSecond");
    }
}
