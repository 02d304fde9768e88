package io.kafkabench.cli.output;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.results.StepResult;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.core.metric.Metric;
import io.kafkabench.core.metric.MetricCatalog;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Renders a result as CSV, with a row per step and a column per metric. An unmeasured metric is an empty cell. Each named workload adds a row after its step's totals. */
public final class CsvFormat {
    private CsvFormat() {}

    public static String render(RunResult run) {
        List<String> parameters = run.steps().stream()
                .flatMap(step -> step.parameters().keySet().stream())
                .distinct()
                .toList();
        List<Metric> metrics = MetricCatalog.ALL.stream()
                .filter(metric -> !metric.isCapacity())
                .toList();
        StringBuilder csv = new StringBuilder();
        boolean named = run.steps().stream().anyMatch(step -> step.workloads() != null);
        BiConsumer<Stream<String>, Stream<String>> row = (texts, numbers) -> csv.append(line(texts, numbers));
        Function<@Nullable Results, Stream<String>> metricCells =
                results -> metrics.stream().map(metric -> number(metric.valueIn(results, null)));
        row.accept(
                Stream.of(
                                List.of("benchmark", "step", "phase", "message"),
                                parameters,
                                named ? List.of("workload") : List.<String>of())
                        .flatMap(List::stream),
                metrics.stream().map(Metric::path));
        for (StepResult step : run.steps()) {
            List<String> labels = Stream.concat(
                            Stream.of(
                                    run.name(),
                                    Integer.toString(step.plan().index() + 1),
                                    step.verdict().phase().name(),
                                    step.verdict().message()),
                            parameters.stream().map(name -> step.parameters().getOrDefault(name, "")))
                    .toList();
            row.accept(
                    Stream.concat(labels.stream(), named ? Stream.of("") : Stream.empty()),
                    metricCells.apply(step.results()));
            Stream.ofNullable(step.workloads())
                    .flatMap(List::stream)
                    .forEach(each -> row.accept(
                            Stream.concat(labels.stream(), Stream.of(each.name())), metricCells.apply(each.results())));
        }
        if (run.steps().isEmpty()) {
            row.accept(
                    Stream.of(
                            run.name(),
                            "",
                            String.valueOf(run.status().phase()),
                            String.valueOf(run.status().message())),
                    metricCells.apply(run.status().results()));
        }
        return csv.toString();
    }

    /** Quotes a text cell. One that starts like a formula gets an apostrophe, so that a spreadsheet does not run it. */
    static String text(String text) {
        String plain = Terminal.sanitize(text);
        String inert = plain.matches("\\s*[=+@-].*") && !plain.matches("-[\\d.]+") ? "'" + plain : plain;
        return inert.matches("[\\w.=-]*") ? inert : '"' + inert.replace("\"", "\"\"") + '"';
    }

    static String line(Stream<String> texts, Stream<String> numbers) {
        return Stream.concat(texts.map(CsvFormat::text), numbers).collect(joining(",", "", "\r\n"));
    }

    static String number(@Nullable Double value) {
        return value == null ? "" : Decimals.exact(value).replace(",", "");
    }
}
