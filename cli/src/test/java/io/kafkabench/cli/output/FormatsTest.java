package io.kafkabench.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.cli.support.Cli;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

/** Tests every output format on the format-1 fixtures: a sweep with repeats, in which one combination failed. */
class FormatsTest {
    private static final String SWEEP = "src/test/resources/format-1/result.json";
    private static final String HOSTILE = "=cmd|</script><img src=x>\u001b[31m*[a](http://b)";

    @TempDir
    Path folder;

    private static String report(Object file, String format) {
        return Cli.call("report", file, "-o", format).printed();
    }

    private Path changed(Consumer<ObjectNode> change) throws IOException {
        ObjectNode result = (ObjectNode) Documents.JSON.readTree(new File(SWEEP));
        change.accept(result);
        return Files.writeString(Files.createTempFile(folder, "result", ".json"), result.toString());
    }

    private static Document xml(String text) throws Exception {
        return DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(text.getBytes(UTF_8)));
    }

    @Test
    void aResultFromALaterReleaseIsRefusedAsSuch() throws IOException {
        assertThat(Cli.call("report", changed(result -> result.put("format", 2)))
                        .refusal())
                .contains("from a later release");
    }

    private Path resource(String spec, String status) throws IOException {
        return Files.writeString(
                folder.resolve("resource.yaml"),
                "{kind: KafkaBenchmark, metadata: {name: b}, spec: {" + spec + "}, status: {" + status + "}}");
    }

    @Test
    void theStatusOfASweptSearchShowsItsCapacitiesAndIsRefusedAsABaseline() throws IOException {
        Path status = resource(
                "",
                "phase: Passed, combinations: [{name: size=9, parameters: {}, phase: Passed, capacity: {recordsPerSecond: 4200, limitedBy: lag, lowerBound: false}}]");
        assertThat(report(status, "table")).containsPattern("size=9 +Passed +4,200");
        assertThat(Cli.call("run", "../examples/quickstart.yaml", "--embedded", "--baseline", status)
                        .refusal())
                .contains("has no step results to compare with");
    }

    @Test
    void aCredentialThatWasRefusedIsInNoReport() throws IOException {
        Path refused = resource("kafka: {config: {ssl.key.password: hunter2}}", "phase: Error, reason: InvalidSpec");
        assertThat(report(refused, "html") + report(refused, "json"))
                .contains("ssl.key.password")
                .doesNotContain("hunter2");
    }

    @Test
    void csvHasOneRowPerStep() {
        List<List<String>> rows = report(SWEEP, "csv")
                .lines()
                .map(line -> List.of(line.replaceAll("\"[^\"]*\"", "text").split(",", -1)))
                .toList();
        assertThat(rows).hasSize(7).allMatch(row -> row.size() == rows.get(0).size());
        assertThat(rows)
                .extracting(row -> row.get(rows.get(0).indexOf("produce.records")))
                .containsExactly("produce.records", "600", "600", "600", "3000", "3000", "3000");
    }

    @Test
    void junitHasOneCasePerThresholdAndIsGreenOnlyForAPass() throws Exception {
        Document sweep = xml(report(SWEEP, "junit"));
        assertThat(Stream.of("tests", "failures", "errors").map(sweep.getDocumentElement()::getAttribute))
                .containsExactly("6", "1", "0");
        assertThat(xml(report(
                                changed(result -> result.put("stepCount", 0)
                                        .withObject("status")
                                        .put("phase", "Error")),
                                "junit"))
                        .getElementsByTagName("error")
                        .getLength())
                .isEqualTo(1);
    }

    @Test
    void hdrHistogramsOwnReaderTakesTheLog() {
        try (HistogramLogReader reader = new HistogramLogReader(
                new ByteArrayInputStream(report(SWEEP, "hlog").getBytes(UTF_8)))) {
            Map<String, Long> counts = Stream.generate(() -> (Histogram) reader.nextIntervalHistogram())
                    .takeWhile(Objects::nonNull)
                    .collect(Collectors.toMap(Histogram::getTag, Histogram::getTotalCount));
            assertThat(counts)
                    .hasSize(18)
                    .containsEntry("step1.ackLatency", 600L)
                    .containsEntry("step6.endToEndLatency", 3000L);
        }
    }

    @Test
    void untrustedTextIsEscapedInEveryFormat() throws Exception {
        Path file = changed(result -> {
            result.put("name", HOSTILE).withObject("status").put("message", HOSTILE);
            result.withObject("spec").put("rerun", HOSTILE);
            ((ObjectNode) result.at("/steps/0")).put("name", HOSTILE);
        });
        assertThat(Stream.of("table", "csv", "markdown", "junit").map(format -> report(file, format)))
                .noneMatch(text -> text.contains("\u001b"));
        assertThat(report(file, "csv").lines().skip(1)).allMatch(line -> line.startsWith("\"'=cmd"));
        assertThat(report(file, "markdown"))
                .contains("=cmd\\|\\</script\\>\\<img src=x\\> \\[31m\\*\\[a\\](http\\://b)")
                .doesNotContainPattern("[^\\\\]<");
        assertThat(report(file, "html")).doesNotContain("<img").containsOnlyOnce("</script>");
        assertThat(xml(report(file, "junit")).getDocumentElement().getAttribute("name"))
                .startsWith("=cmd|</script>");
    }

    private Path withLatencies(double... millis) throws IOException {
        return changed(result -> {
            result.withObject("/spec/records").put("seed", (int) millis[0]);
            ((ArrayNode) result.get("combinations")).remove(1);
            ((ObjectNode) result.at("/combinations/0"))
                    .putObject("samples")
                    .set("ackLatency.p99Ms", Documents.JSON.valueToTree(millis));
            ObjectNode samples = (ObjectNode) result.at("/combinations/0/samples");
            Stream.of("ackLatency.p50Ms", "endToEndLatency.p50Ms", "endToEndLatency.p99Ms")
                    .forEach(metric -> samples.set(metric, samples.get("ackLatency.p99Ms")));
        });
    }

    @Test
    void aComparisonEndsInAConclusionForEachResult() throws IOException {
        Path before = withLatencies(10, 11, 12);

        assertThat(Cli.call(
                                "compare",
                                before,
                                withLatencies(300, 900, 2700),
                                withLatencies(5, 5.5, 6),
                                withLatencies(11, 12, 10),
                                withLatencies(3, 40))
                        .printed())
                .containsPattern("records.seed +10 +300 +5 +11 +3")
                .contains("Separate runs also differ by drift")
                .containsPattern(
                        "B is worse than A: .*ackLatency.p99Ms \\+8,1\\d\\d% \\(\\+4\\d\\d% to .*\nC is better than A: .*ackLatency.p99Ms -50% \\(-59% to -39%\\).*\nD is the same as A within 23%.\nThere are too few samples to tell E from A.*\n$");
        assertThat(Cli.call("compare", before, before, "-o", "markdown").printed())
                .startsWith("**B is the same as A")
                .contains("| produce.records | 600 | 600 | 0% |", "A: Failed.");
    }
}
