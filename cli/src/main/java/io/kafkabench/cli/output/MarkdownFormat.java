package io.kafkabench.cli.output;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.Results;
import io.kafkabench.api.results.RunResult;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Renders a result as Markdown, for example for a pull request comment. */
public final class MarkdownFormat {
    private MarkdownFormat() {}

    public static String render(RunResult run) {
        List<String> blocks = new ArrayList<>(List.of(
                "### " + escape(run.name()) + ": " + run.status().phase() + "\n",
                escape(String.valueOf(run.status().message())) + "\n"));
        ResultTables.bottleneckLine(run).ifPresent(line -> blocks.add(escape(line) + "\n"));
        Candidates candidates = new Candidates(run);
        for (Table table : ResultTables.all(run)) {
            blocks.add(table(table));
            if (table.title().equals("Candidate")) {
                Stream.concat(candidates.chart().map(IntervalChart::text).stream(), candidates.properties().stream())
                        .forEach(text -> blocks.add(text.indent(4)));
            }
        }
        Results results = run.status().results();
        blocks.add((results == null
                                ? Stream.<String>empty()
                                : ResultTables.summaryLines(results).entrySet().stream()
                                        .map(fact -> item(fact.getKey(), fact.getValue())))
                        .collect(joining())
                + Stream.ofNullable(run.status().warnings())
                        .flatMap(List::stream)
                        .map(warning -> item("Warning, " + warning.reason(), warning.message()))
                        .collect(joining()));
        return String.join("\n", blocks).stripTrailing() + "\n";
    }

    public static String table(Table table) {
        Function<List<String>, String> row =
                cells -> cells.stream().map(MarkdownFormat::escape).collect(joining(" | ", "| ", " |\n"));
        return row.apply(table.header())
                + table.numericColumns().stream()
                        .map(numeric -> numeric ? "--:" : "---")
                        .collect(joining(" | ", "| ", " |\n"))
                + table.rows().stream().map(row).collect(joining());
    }

    private static String item(String label, String text) {
        return "- **" + escape(label) + ":** " + escape(text) + "\n";
    }

    /** Escapes Markdown syntax, and also text that would become a link or a mention. */
    public static String escape(String text) {
        return Terminal.sanitize(text).replaceAll("[\\\\`*_\\[\\]<>#!|~&@$]|:(?=//)|(?<=www)\\.", "\\\\$0");
    }
}
