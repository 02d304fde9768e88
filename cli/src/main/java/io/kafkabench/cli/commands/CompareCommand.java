package io.kafkabench.cli.commands;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.cli.cluster.ClusterOptions;
import io.kafkabench.cli.compare.Comparison;
import io.kafkabench.cli.html.HtmlReport;
import io.kafkabench.cli.output.MarkdownFormat;
import io.kafkabench.cli.output.Table;
import io.kafkabench.cli.process.ExitCode;
import java.io.File;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the differences between two results. */
@Command(
        name = "compare",
        description =
                "Shows how the settings and metrics of two results differ. If both have repeats, it also shows whether each change is more than noise.",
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
            index = "1",
            paramLabel = "B",
            description = "The second result, in any of the same forms. Changes are shown from A to B.")
    String after = "";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FORMAT",
            description = "The output format: table (default), markdown or html.")
    Output output = Output.table;

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Override
    public Integer call() {
        Comparison comparison = new Comparison(load(before), load(after));
        out().print(
                        switch (output) {
                            case table ->
                                comparison.tables().stream().map(Table::text).collect(joining("\n")) + "\n"
                                        + comparison.note() + "\n";
                            case markdown ->
                                comparison.tables().stream()
                                                .map(MarkdownFormat::table)
                                                .collect(joining("\n")) + "\n" + comparison.note() + "\n";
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
