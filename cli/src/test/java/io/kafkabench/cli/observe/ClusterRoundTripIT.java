package io.kafkabench.cli.observe;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.cli.support.Cli;
import io.kafkabench.cli.support.KafkaRelease;
import io.kafkabench.cli.support.TestKafka;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** Imports loads that kafka-producer-perf-test writes, runs the result, and compares it with what that tool was told and reports. */
@Isolated
@Tag("full")
class ClusterRoundTripIT {
    private static final int LOAD_SECONDS = 30;

    private final TestKafka kafka = TestKafka.get();
    private final List<Load> loads = new ArrayList<>();

    @TempDir
    Path folder;

    private record Load(String topic, int rate, double valueBytes, Process process, Path log) {}

    @AfterEach
    void stopTheLoads() {
        loads.forEach(load -> load.process().destroyForcibly());
    }

    @Test
    void ratesSizesAndCompressionAgreeWithinTenPercent() throws Exception {
        String tools = KafkaRelease.classpath(folder, "kafka-tools", "4.4.0");
        start(tools, 1000, 300, "--record-size", "300", "compression.type=zstd", "linger.ms=20");
        start(
                tools,
                600,
                0.9 * 200 + 0.1 * 2000,
                "--payload-file",
                logLines().toString(),
                "compression.type=gzip",
                "linger.ms=50");
        start(tools, 100, 4000, "--record-size", "4000", "compression.type=none", "linger.ms=0");
        // The tool sends faster at first, to make up for the time that it took to connect.
        for (Load load : loads) {
            await().atMost(Duration.ofMinutes(1)).until(() -> kafka.endOffsets(load.topic()) > 6L * load.rate());
        }
        String yaml = Cli.call(
                        "import",
                        "cluster",
                        "--bootstrap-server",
                        kafka.address(),
                        "--observe",
                        "10s",
                        "--topics",
                        loads.stream().map(Load::topic).collect(joining("|")))
                .printed();
        for (Load load : loads) {
            assertThat(load.process().waitFor(1, TimeUnit.MINUTES)).isTrue();
        }
        JsonNode result = Documents.JSON.readTree(Cli.call(
                        "run",
                        Files.writeString(folder.resolve("today.yaml"), yaml),
                        "--bootstrap-server",
                        TestKafka.get().address(),
                        "--set",
                        "warmup=4s",
                        "--set",
                        "duration=10s",
                        "-o",
                        "json")
                .printed());

        assertThat(result.at("/status/workloads")).hasSize(3);
        for (Load load : loads) {
            JsonNode produce = result.at("/status/workloads")
                    .valueStream()
                    .filter(each -> load.topic().startsWith(each.get("name").asText()))
                    .findFirst()
                    .orElseThrow()
                    .at("/results/produce");
            assertThat(produce.get("recordsPerSecond").asDouble())
                    .as(yaml)
                    .isCloseTo(load.rate(), withinPercentage(10));
            assertThat(produce.get("bytes").asDouble() / produce.get("records").asDouble())
                    .as(yaml)
                    .isCloseTo(load.valueBytes(), withinPercentage(10));
            assertThat(produce.path("compressionRatio").asDouble(1))
                    .as(yaml)
                    .isCloseTo(reportedRatio(load), withinPercentage(10));
        }
    }

    private void start(String tools, int rate, double valueBytes, String option, String value, String... settings)
            throws Exception {
        String topic = kafka.newTopic(3);
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(TestKafka.QUICK_JVM);
        command.addAll(
                List.of("-cp", tools, "org.apache.kafka.tools.ProducerPerformance", "--print-metrics", option, value));
        command.addAll(List.of("--topic", topic, "--throughput", "" + rate, "--num-records", "" + LOAD_SECONDS * rate));
        command.addAll(List.of("--bootstrap-server", kafka.address(), "--command-property"));
        command.addAll(List.of(settings));
        Path log = folder.resolve(topic + ".log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        loads.add(new Load(topic, rate, valueBytes, process, log));
    }

    /** Nine in ten lines have 200 bytes, and the others 2,000. */
    private Path logLines() throws Exception {
        Random random = new Random(1);
        return Files.write(
                folder.resolve("lines"),
                IntStream.range(0, 5000)
                        .mapToObj(line -> random.ints(60, 0, 100_000)
                                .mapToObj(id -> "level=INFO path=/api/orders/" + id + " status=200")
                                .collect(joining(" "))
                                .substring(0, line % 10 == 0 ? 2000 : 200))
                        .toList());
    }

    private static double reportedRatio(Load load) throws Exception {
        String log = Files.readString(load.log());
        Matcher rate = Pattern.compile("producer-metrics:compression-rate-avg:\\S+\\s*: ([\\d.]+)")
                .matcher(log);
        assertThat(rate.find()).as(log).isTrue();
        return 1 / Double.parseDouble(rate.group(1));
    }
}
