package io.kafkabench.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.cli.Main;
import io.kafkabench.cli.support.Cli;
import io.kafkabench.cli.support.TestKafka;
import io.kafkabench.cli.support.TestRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the run command with real worker processes. */
class RunCommandTest {
    private static final String QUICKSTART = "../examples/quickstart.yaml";

    @TempDir
    Path folder;

    @Test
    void aMissedBaselineExitsWithOneAndNoOutputHoldsThePassword() throws IOException {
        Path client = Files.writeString(
                folder.resolve("my client.conf"),
                "bootstrap.servers=" + TestKafka.get().address(TestKafka.Listener.SASL)
                        + "\nsecurity.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\nsasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username=\"bench\" password=\"MARKER\\\\\"p\\\\\\\\a$s';w\";");
        Function<List<Object>, Cli> run = more -> Cli.call(Stream.concat(
                        Stream.of(
                                "run",
                                QUICKSTART,
                                "--command-config",
                                client,
                                "--set",
                                "warmup=0s",
                                "--set",
                                "duration=1s",
                                "--set",
                                "thresholds=[produce.records >= baseline]",
                                "--set",
                                "repeat=1",
                                "--set",
                                "maxRepeat=2"),
                        more.stream())
                .toArray());
        Cli first = run.apply(List.of(
                "--result", folder.resolve("first.json"), "--report", folder.resolve("first.html"), "-o", "json"));
        JsonNode resource = Documents.JSON.readTree(first.printed());
        assertThat(Stream.of("/kind", "/status/results/produce/records", "/status/thresholds/0/outcome")
                        .map(path -> resource.at(path).asText()))
                .containsExactly("KafkaBenchmark", "1000", "Skipped");

        Cli second = run.apply(List.of("--baseline", folder.resolve("first.json"), "--set", "producers.rate=10"));
        assertThat(second.code()).isEqualTo(1);
        assertThat(second.out())
                .contains("BaselineDiffers", "producers.rate was 1000, is 10")
                .endsWith(
                        "quickstart: Failed. Missed produce.records >= baseline: produce.records is 10, a change of -99% from the baseline, over 2 rounds\n");
        assertThat(first
                        + Files.readString(folder.resolve("first.json"))
                        + Files.readString(folder.resolve("first.html"))
                        + second)
                .doesNotContain("MARKER");
    }

    @Test
    void ctrlCGivesThePartialResultAndLeavesNothing() throws Exception {
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        Path log = folder.resolve("log");
        // In its own session, the whole process group can be signalled, as a terminal does on Ctrl-C.
        Process cli = new ProcessBuilder(
                        "setsid",
                        "env",
                        "--default-signal=INT",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Djava.io.tmpdir=" + temporary,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "run",
                        QUICKSTART,
                        "--bootstrap-server",
                        TestKafka.get().address(),
                        "--set",
                        "kafka.namePrefix=interrupted-",
                        "--set",
                        "warmup=0s",
                        "--set",
                        "duration=1h")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> Files.readString(log).contains("] produce "));
            List<ProcessHandle> children = cli.descendants().toList();
            TestRun.signal("INT", -cli.pid());

            assertThat(cli.waitFor()).isEqualTo(3);
            assertThat(Files.readString(log))
                    .contains("(partial result)", "quickstart: Cancelled")
                    .doesNotContain("Exception", "CleanUpIncomplete");
            assertThat(children).hasSize(1).noneMatch(ProcessHandle::isAlive);
            assertThat(temporary).isEmptyDirectory();
            assertThat(TestKafka.get().named("interrupted-")).isEmpty();
        } finally {
            cli.destroyForcibly();
        }
    }

    @Test
    void optionsThatCannotWorkAreRefusedBeforeAnythingStarts() {
        assertThat(Cli.call("run", QUICKSTART, "--brokers", "3").refusal()).contains("--brokers needs --embedded");
        assertThat(Cli.call("run", QUICKSTART, "--embedded", "--result", folder.resolve("no/such.json"))
                        .refusal())
                .contains("in a folder that exists");
        assertThat(Cli.call("run", "../examples/providers/strimzi.yaml").refusal())
                .contains("only the operator can look");
        assertThat(Cli.call("run", "../examples/providers/redpanda.yaml").refusal())
                .contains("needs Secret");
        assertThat(Cli.call("run", QUICKSTART, "--set", "kafka.config.client.rack='{zone}'")
                        .refusal())
                .contains("--zones");
        assertThat(Cli.call("run", "none.yaml").refusal()).isEqualTo("kafkabench: none.yaml: no such file\n");
        assertThat(Cli.call("broker", "--listen", "9092").refusal()).contains("must be HOST:PORT");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "run",
                "plan",
                "broker",
                "watch",
                "report",
                "compare",
                "import",
                "import omb",
                "import perf-test",
                "import trogdor",
                "import kubestone",
                "completion"
            })
    void everyCommandHasHelpWithAnExample(String command) {
        assertThat(Cli.call((Object[]) (command + " --help").split(" ")).printed())
                .containsPattern("Example:\n.*kafkabench " + command);
        assertThat(Cli.call("completion").printed()).contains(command.replaceFirst(".* ", ""));
    }

    @Test
    void theRealProcessPrintsNothingButItsResultToStandardOutput() throws Exception {
        Process cli = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "run",
                        QUICKSTART,
                        "--bootstrap-server",
                        TestKafka.get().address(),
                        "--set",
                        "warmup=0s",
                        "--set",
                        "duration=1s",
                        "--set",
                        "thresholds=null",
                        "-o",
                        "json")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertThat(Documents.JSON
                        .reader()
                        .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                        .readTree(cli.getInputStream())
                        .at("/status/phase")
                        .asText())
                .isEqualTo("Passed");
    }
}
