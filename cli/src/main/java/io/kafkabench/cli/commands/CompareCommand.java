package io.kafkabench.cli.commands;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.cli.cluster.ClusterOptions;
import io.kafkabench.cli.compare.Comparison;
import io.kafkabench.cli.html.HtmlReport;
import io.kafkabench.cli.output.IntervalChart;
import io.kafkabench.cli.output.MarkdownFormat;
import io.kafkabench.cli.output.Table;
import io.kafkabench.cli.output.Terminal;
import io.kafkabench.cli.process.ExitCode;
import java.io.File;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the differences between results, and what follows from them. */
@Command(
        name = "compare",
        description =
                "Shows how the settings and metrics of results differ from the first, and concludes whether each is better, worse or the same.",
        footer = {
            "",
            "Example:",
            "  kafkabench compare before.json checkout -o markdown",
            "  kafkabench compare nightly@1 nightly"
        })
public final class CompareCommand extends BaseCommand {
    enum Output {
        table,
        markdown,
        html
    }

    @Parameters(
            index = "0",
            paramLabel = "A",
            description = "A result file, a benchmark in the cluster, or NAME@RUN for a run from its history.")
    String before = "";

    @Parameters(
            index = "1..*",
            arity = "1..25",
            paramLabel = "B",
            description = "One or more further results, in any of the same forms. Changes are shown from A.")
    List<String> others = List.of();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FORMAT",
            description = "The output format: table (default), markdown or html.")
    Output output = Output.table;

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Override
    public Integer call() {
        Comparison comparison = new Comparison(Stream.concat(Stream.of(before), others.stream())
                .map(this::load)
                .toList());
        out().print(
                        switch (output) {
                            case table ->
                                Stream.of(
                                                comparison.tables().stream().map(Table::text),
                                                comparison.charts().stream().map(IntervalChart::text),
                                                Stream.of(comparison.notes(), comparison.conclusions())
                                                        .map(lines -> lines.stream()
                                                                .map(line -> Terminal.sanitize(line) + "\n")
                                                                .collect(joining())))
                                        .flatMap(blocks -> blocks)
                                        .collect(joining("\n"));
                            case markdown ->
                                Stream.of(
                                                comparison.conclusions().stream()
                                                        .map(line -> "**" + MarkdownFormat.escape(line) + "**\n"),
                                                comparison.tables().stream().map(MarkdownFormat::table),
                                                comparison.notes().stream()
                                                        .map(line -> MarkdownFormat.escape(line) + "\n"))
                                        .flatMap(blocks -> blocks)
                                        .collect(joining("\n"));
                            case html -> HtmlReport.render(comparison);
                        });
        return ExitCode.PASSED;
    }

    private RunResult load(String source) {
        int at = new File(source).isFile() ? -1 : source.lastIndexOf('@');
        return at < 0
                ? cluster.result(source, null)
                : cluster.result(source.substring(0, at), source.substring(at + 1));
    }
}
