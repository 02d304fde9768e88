package io.kafkabench.cli.html;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.github.mustachejava.DefaultMustacheFactory;
import io.kafkabench.api.Release;
import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.api.status.Phase;
import io.kafkabench.api.status.RunStatus;
import io.kafkabench.api.units.Durations;
import io.kafkabench.cli.compare.Comparison;
import io.kafkabench.cli.output.Candidates;
import io.kafkabench.cli.output.Cells;
import io.kafkabench.cli.output.ResultTables;
import io.kafkabench.cli.output.RunHistory;
import io.kafkabench.cli.output.Table;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.metric.Threshold;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Renders a self-contained HTML page. The template escapes all text, including the attribute with the charts' JSON. */
public final class HtmlReport {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final int MAX_DETAILED_STEPS = 100;

    private HtmlReport() {}

    public static String render(RunResult run) {
        BenchmarkStatus status = run.status();
        List<Table> tables = ResultTables.all(run);
        // A sweep has no single set of key metrics, so the page opens with its table of steps or combinations.
        String overview = status.results() != null
                ? ""
                : tables.stream().anyMatch(table -> table.title().equals("Candidate")) ? "Candidate" : "Step";
        Predicate<Table> leads =
                table -> Set.of("Threshold", "Cluster difference").contains(table.title())
                        || table.title().equals(overview)
                        || table.title().startsWith("Bill");
        List<Integer> decisive = run.combinations().stream()
                .sorted(Comparator.comparing(each -> each.verdict().phase() == Phase.Passed))
                .flatMap(each -> each.steps().stream())
                .toList();
        Comparator<StepResult> decisiveFirst =
                Comparator.comparingInt(step -> decisive.contains(step.plan().index())
                        ? decisive.indexOf(step.plan().index())
                        : Integer.MAX_VALUE);
        List<StepResult> detailed = run.steps().stream()
                .sorted(decisiveFirst)
                .limit(MAX_DETAILED_STEPS)
                .toList();
        Map<String, Object> page = new HashMap<>(Map.of(
                "title",
                run.name(),
                "phase",
                String.valueOf(status.phase()),
                "message",
                String.valueOf(status.message()),
                "subtitle",
                subtitle(run),
                "figures",
                keyMetrics(status),
                "lead",
                PageParts.tables(tables.stream().filter(leads)),
                "tables",
                PageParts.tables(tables.stream().filter(leads.negate())),
                "warnings",
                Stream.ofNullable(status.warnings())
                        .flatMap(List::stream)
                        .map(warning -> PageParts.pair(warning.reason(), warning.message()))
                        .toList(),
                "facts",
                PageParts.pairs(status.results() == null ? Map.of() : ResultTables.summaryLines(status.results()))));
        page.put(
                "data",
                data(
                        RunCharts.of(run),
                        detailed.stream()
                                .sorted(Comparator.comparingInt(
                                        step -> step.plan().index()))
                                .map(step -> Map.<String, Object>of(
                                        "name",
                                        (step.plan().index() + 1) + ": " + step.name() + " ("
                                                + step.verdict().phase() + ")",
                                        "chosen",
                                        step.equals(detailed.get(0)),
                                        "charts",
                                        Charts.of(step)))
                                .toList()));
        ResultTables.bottleneckLine(run).ifPresent(line -> page.put("bottleneck", line));
        Candidates candidates = new Candidates(run);
        candidates.properties().ifPresent(files -> page.put("properties", files));
        Optional<Threshold> goal = candidates.goal();
        page.put(
                "rowCharts",
                Stream.concat(
                                candidates.chart().map(PageParts::intervals).stream(),
                                Stream.of(
                                                goal.map(rule -> rule.metric().path())
                                                        .orElse("capacity.recordsPerSecond"),
                                                "cost.perMonth",
                                                "produce.recordsPerSecond",
                                                "ackLatency.p99Ms",
                                                "endToEndLatency.p99Ms")
                                        .filter(path -> run.combinations().size() > 1)
                                        .map(path -> goal.filter(rule ->
                                                        rule.metric().path().equals(path))
                                                .map(rule -> PageParts.bars(
                                                        path + ", with a line at the goal of "
                                                                + rule.metric().format(rule.value()),
                                                        run.combinations(),
                                                        rule.measure(),
                                                        rule.value()))
                                                .orElseGet(() ->
                                                        PageParts.bars(path, run.combinations(), Measure.of(path), 0))))
                        .toList());
        page.put("detailed", tables.stream().anyMatch(leads.negate()));
        page.put("repeat", ReproduceSection.of(run, detailed.stream().findFirst()));
        return fill(page);
    }

    public static String render(Comparison comparison) {
        BiFunction<Integer, RunResult.Combination, List<StepResult>> steps =
                (side, combination) -> comparison.runs().get(side).steps().stream()
                        .filter(step -> combination.steps().contains(step.plan().index()))
                        .toList();
        return fill(Map.of(
                "title",
                comparison.runs().stream().map(RunResult::name).collect(joining(" against ")),
                "subtitle",
                "Comparison",
                "detailed",
                true,
                "message",
                String.join(" ", comparison.conclusions()),
                "lead",
                PageParts.tables(comparison.tables().stream().limit(1)),
                "tables",
                PageParts.tables(comparison.tables().stream().skip(1)),
                "rowCharts",
                comparison.charts().stream().map(PageParts::intervals).toList(),
                "warnings",
                comparison.notes().stream()
                        .map(note -> PageParts.pair("", note))
                        .toList(),
                "data",
                data(
                        List.of(),
                        comparison.groups().stream()
                                .flatMap(group -> IntStream.range(1, group.size())
                                        .mapToObj(side -> Map.<String, Object>of(
                                                "name",
                                                (group.get(0).name() + " A and " + Comparison.label(side)).strip(),
                                                "charts",
                                                Charts.overlaid(
                                                        steps.apply(0, group.get(0)),
                                                        steps.apply(side, group.get(side))))))
                                .limit(MAX_DETAILED_STEPS)
                                .toList())));
    }

    public static String render(RunHistory history) {
        return fill(Map.of(
                "title",
                history.name(),
                "subtitle",
                "History",
                "message",
                "The runs that the benchmark has kept, oldest first.",
                "lead",
                PageParts.tables(Stream.of(history.table())),
                "data",
                Documents.write(
                        Map.of("heading", "Trends", "overview", HistoryCharts.of(history), "steps", List.of()))));
    }

    private static String subtitle(RunResult run) {
        RunStatus its = run.status().run();
        return "Kafka benchmark"
                + (its == null
                        ? ""
                        : " \u00b7 run " + its.id() + " \u00b7 "
                                + DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'")
                                        .withZone(ZoneOffset.UTC)
                                        .format(its.startTime()));
    }

    private static List<Map<String, String>> keyMetrics(BenchmarkStatus status) {
        List<Map<String, String>> keyMetrics = new ArrayList<>();
        Optional.ofNullable(status.capacity())
                .filter(it -> it.recordsPerSecond() != null)
                .ifPresent(it -> keyMetrics.add(keyMetric(
                        "Capacity",
                        (it.lowerBound() ? "\u2265 " : "") + Cells.number(it.recordsPerSecond()),
                        "records/s \u00b7 " + Cells.bytesPerSecond(it.bytesPerSecond())
                                + (it.heldSeconds() == null
                                        ? ""
                                        : " \u00b7 held for "
                                                + Durations.format(
                                                        Duration.ofSeconds(Math.round(it.heldSeconds())))))));
        Optional<Results> results = Optional.ofNullable(status.results());
        results.map(Results::produce)
                .ifPresent(it -> keyMetrics.add(keyMetric(
                        "Produced",
                        Cells.number(it.recordsPerSecond()),
                        "records/s \u00b7 " + Cells.bytesPerSecond(it.bytesPerSecond()))));
        results.map(Results::consume)
                .ifPresent(it -> keyMetrics.add(keyMetric(
                        "Consumed",
                        Cells.number(it.recordsPerSecond()),
                        "records/s \u00b7 " + Cells.bytesPerSecond(it.bytesPerSecond()))));
        results.map(Results::ackLatency)
                .ifPresent(it -> keyMetrics.add(
                        keyMetric("Ack p99", Cells.millis(it.p99Ms()), "median " + Cells.millis(it.p50Ms()))));
        results.map(Results::endToEndLatency)
                .ifPresent(it -> keyMetrics.add(
                        keyMetric("End to end p99", Cells.millis(it.p99Ms()), "median " + Cells.millis(it.p50Ms()))));
        results.map(Results::delivery)
                .filter(it -> it.lost() != null)
                .ifPresent(it -> keyMetrics.add(
                        keyMetric("Lost", Cells.count(it.lost()), Cells.count(it.duplicated()) + " duplicated")));
        return keyMetrics;
    }

    private static Map<String, String> keyMetric(String label, String value, String detail) {
        return Map.of("label", label, "value", value, "detail", detail);
    }

    private static String data(List<Chart> overview, List<Map<String, Object>> steps) {
        return Documents.write(Map.of("overview", overview, "steps", steps));
    }

    private static String fill(Map<String, Object> page) {
        Map<String, String> assets = Map.of(
                "version",
                Release.VERSION,
                "style",
                resource(UPLOT + "dist/uPlot.min.css") + resource("report.css"),
                "script",
                "/*\n" + resource(UPLOT + "LICENSE") + "\n*/\n" + resource(UPLOT + "dist/uPlot.iife.min.js") + "\n"
                        + resource("report.js"));
        return new DefaultMustacheFactory("io/kafkabench/cli/html")
                .compile("report.mustache")
                .execute(new StringWriter(), new Object[] {assets, page})
                .toString();
    }

    private static String resource(String name) {
        try (InputStream in = requireNonNull(HtmlReport.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
