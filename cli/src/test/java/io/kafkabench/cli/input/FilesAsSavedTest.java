package io.kafkabench.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.cli.support.Cli;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FilesAsSavedTest {
    private static final String HEAD =
            "apiVersion: kafkabench.io/v1alpha1\nkind: KafkaBenchmark\nmetadata: {name: b}\n";
    private static final String PLAIN =
            HEAD + "spec:\n  records:\n    size: 1024\n  producers:\n    rate: 10000\n    count: 2\n  duration: 90s\n";

    @TempDir
    Path folder;

    private Cli plan(byte[] content, Object... more) throws IOException {
        return Cli.call(Stream.concat(
                        Stream.of("plan", Files.write(folder.resolve("b.yaml"), content)), Arrays.stream(more))
                .toArray());
    }

    private Cli plan(String text, Object... more) throws IOException {
        return plan(text.getBytes(UTF_8), more);
    }

    static Stream<byte[]> sameBenchmark() {
        String json =
                "{\n\t\"apiVersion\": \"kafkabench.io/v1alpha1\", \"kind\": \"KafkaBenchmark\", \"metadata\": {\"name\": \"b\", \"uid\": \"x\"}, \"status\": {\"phase\": \"Passed\"},\n"
                        + "\t\"spec\": {\"records\": {\"size\": \"1Ki\"}, \"producers\": {\"rate\": \"10.24 MB/s\", \"count\": \"2\"}, \"duration\": \"1m30s\"}}";
        return Stream.concat(
                Stream.of(
                                "\ufeff" + PLAIN,
                                PLAIN.replace("\n", "\r\n"),
                                PLAIN.replace("\n", "\r"),
                                PLAIN.replace("  ", "\u00a0\u00a0"),
                                PLAIN.replace(": ", ":\u00a0"),
                                PLAIN.replace("10000", "10,000"),
                                "kind: Namespace\n---\n---\n" + PLAIN + "---\n",
                                json,
                                "{\"kind\": \"List\", \"items\": [" + json + "]}")
                        .map(text -> text.getBytes(UTF_8)),
                Stream.of(
                        PLAIN.getBytes(StandardCharsets.UTF_16),
                        ("\ufeff" + PLAIN).getBytes(StandardCharsets.UTF_16LE)));
    }

    @ParameterizedTest
    @MethodSource("sameBenchmark")
    void everyWayOfSavingItPlansTheSame(byte[] content) throws IOException {
        assertThat(plan(content).printed())
                .containsPattern("all +10s +1m30s +10,000 +1KiB +1,000,000 +977MiB")
                .containsPattern("0 +2 +10,000 +1");
    }

    @Test
    void aWrongFieldGetsItsLineAndTheNearestName() throws IOException {
        assertThat(plan(PLAIN.replace("rate:", "rat:")).refusal())
                .endsWith("b.yaml:8: spec.producers.rat: no such field; did you mean rate?\n");
        assertThat(plan(PLAIN.replace("90s", "5 parsecs")).refusal())
                .contains("b.yaml:10: spec.duration: \"5 parsecs\" must be a duration");
        assertThat(plan(PLAIN, "--set", "producers.rate=0").refusal())
                .contains("command line: spec.producers.rate: \"0\"");
        assertThat(plan(PLAIN + "  duration: 5s\n").refusal()).contains("b.yaml:11: spec.duration is given twice");
        assertThat(plan(PLAIN + "warmup: 5s\n").refusal())
                .contains("b.yaml:11: warmup: no such field; indent it under spec");
        assertThat(plan((PLAIN + "# caf\u00e9 au lait").getBytes(StandardCharsets.ISO_8859_1))
                        .refusal())
                .contains("b.yaml:11: not UTF-8 text. Save it as UTF-8");
        assertThat(plan(PLAIN.getBytes(StandardCharsets.UTF_16LE)).refusal())
                .as("with no byte-order mark")
                .contains("Save it as UTF-8");
    }

    @Test
    void oneOfSeveralBenchmarksIsPickedByName() throws IOException {
        String two = PLAIN + "---\n" + PLAIN.replace("name: b", "name: c");
        assertThat(plan(two).refusal()).contains("holds b, c. Pick one with --name");
        assertThat(plan(two, "--name", "c").printed()).startsWith("Benchmark  c");
    }

    @Test
    void oversizedAndEndlessYamlIsRefused() throws IOException {
        String bomb = "a0: &a0 [x, x, x, x]\n"
                + IntStream.range(1, 12)
                        .mapToObj(i -> "a%d: &a%1$d [*a%d, *a%2$d, *a%2$d, *a%2$d]\n".formatted(i, i - 1))
                        .collect(joining());
        assertThat(plan(bomb).refusal()).contains("aliases expand");
        assertThat(plan("a: &a [*a]").refusal()).contains("aliases expand");
        assertThat(plan("[".repeat(100_000)).refusal()).contains("Nesting Depth");
        assertThat(plan(new byte[4 << 20]).refusal()).contains("larger than the 3MiB");
    }

    @Test
    void aRecordFileIsFoundBesideItsBenchmark() throws IOException {
        Files.writeString(folder.resolve("events.jsonl"), "{\"a\": 1}\r\n".repeat(100));
        assertThat(plan(HEAD + "spec: {records: {file: {path: events.jsonl}}}").printed())
                .contains("file in batches of 16KiB");
        assertThat(plan(HEAD + "spec: {records: {file: {configMap: samples, key: k}}}")
                        .refusal())
                .contains("needs ConfigMap samples");
    }
}
