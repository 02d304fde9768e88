package io.kafkabench.cli.html;

import static java.util.Objects.requireNonNull;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.status.BottleneckKind;
import io.kafkabench.api.units.Decimals;
import io.kafkabench.cli.output.Candidates;
import io.kafkabench.cli.output.IntervalChart;
import io.kafkabench.cli.output.Table;
import io.kafkabench.core.metric.Measure;
import io.kafkabench.core.statistics.Changes;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Converts tables and labelled texts to the maps that the Mustache templates read. */
final class PageParts {
    private PageParts() {}

    static List<Map<String, Object>> tables(Stream<Table> tables) {
        return tables.map(table -> {
                    List<Boolean> numeric = table.numericColumns();
                    Function<List<String>, List<Map<String, String>>> cells = row -> IntStream.range(0, row.size())
                            .mapToObj(column -> Map.of(
                                    "text",
                                    row.get(column),
                                    "class",
                                    numeric.get(column)
                                            ? "number"
                                            : table.header().get(column).equals("Outcome")
                                                    ? "outcome " + row.get(column)
                                                    : ""))
                            .toList();
                    return Map.<String, Object>of(
                            "sortable",
                            Set.of("Step", "Candidate").contains(table.title()),
                            "header",
                            cells.apply(table.header()),
                            "rows",
                            table.rows().stream()
                                    .map(row -> Map.of("cells", cells.apply(row)))
                                    .toList());
                })
                .toList();
    }

    static Map<String, Object> intervals(IntervalChart chart) {
        return rows(
                chart.title() + ", with its 95% interval",
                chart.position(0),
                chart.rows().stream()
                        .map(row -> row(
                                row.label(),
                                chart.position(row.low()),
                                chart.position(row.high()),
                                chart.position(row.change().percent()),
                                Changes.describe(row.change())))
                        .toList());
    }

    /** Draws one bar for each candidate that has the metric. {@code goal} is marked, unless it is 0. */
    static Map<String, Object> bars(
            String title, List<RunResult.Combination> candidates, Measure measure, double goal) {
        List<RunResult.Combination> having = candidates.stream()
                .filter(each -> Candidates.value(each, measure) != null)
                .toList();
        ToDoubleFunction<RunResult.Combination> value = each -> requireNonNull(Candidates.value(each, measure));
        double most = Math.max(
                Math.max(goal, Double.MIN_NORMAL),
                having.stream().mapToDouble(value).max().orElse(0));
        return rows(
                title,
                goal / most,
                having.stream()
                        .map(each -> row(
                                each.name(),
                                0,
                                value.applyAsDouble(each) / most,
                                value.applyAsDouble(each) / most,
                                measure.metric().format(value.applyAsDouble(each))
                                        + (measure.metric().isCapacity()
                                                        && each.bottleneck() != null
                                                        && each.bottleneck().kind() != BottleneckKind.None
                                                ? ", limited by "
                                                        + each.bottleneck().kind()
                                                : "")))
                        .toList());
    }

    private static Map<String, Object> rows(String title, double mark, List<Map<String, String>> rows) {
        return Map.of("heading", title, "mark", percent(mark), "rows", rows, "shown", !rows.isEmpty());
    }

    private static Map<String, String> row(String label, double from, double to, double dot, String text) {
        return Map.of(
                "label", label, "left", percent(from), "width", percent(to - from), "dot", percent(dot), "text", text);
    }

    private static String percent(double share) {
        return Decimals.exact(Decimals.round(100 * share, 1));
    }

    static List<Map<String, String>> pairs(Map<String, String> map) {
        return map.entrySet().stream()
                .map(entry -> pair(entry.getKey(), entry.getValue()))
                .toList();
    }

    static Map<String, String> pair(String label, String text) {
        return Map.of("label", label, "text", text);
    }
}
