package io.kafkabench.cli.commands;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.cli.cluster.ClusterOptions;
import io.kafkabench.cli.html.HtmlReport;
import io.kafkabench.cli.output.CsvFormat;
import io.kafkabench.cli.output.HistogramLogFormat;
import io.kafkabench.cli.output.JunitFormat;
import io.kafkabench.cli.output.MarkdownFormat;
import io.kafkabench.cli.output.ResourceFormat;
import io.kafkabench.cli.output.TextFormat;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.ExitCode;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints a finished run's result in the chosen format. */
@Command(
        name = "report",
        description =
                "Prints a finished run's result, from the cluster or from a file. It exits with 0 whatever the verdict.",
        footer = {"", "Example:", "  kafkabench report checkout -n kafka -o html > report.html"})
public final class ReportCommand extends BaseCommand {
    enum Output {
        table,
        json,
        html,
        csv,
        markdown,
        junit,
        hlog
    }

    @Parameters(paramLabel = "NAME|FILE", description = "A benchmark in the cluster, or a result file.")
    String source = "";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FORMAT",
            description =
                    "The output format: table (default), json, html, csv, markdown, junit, or hlog for an HdrHistogram log.")
    Output output = Output.table;

    @Option(
            names = "--run",
            paramLabel = "NUMBER|ID",
            description = "A run from the benchmark's history. Default: the latest that finished.")
    @Nullable
    String run;

    @Option(
            names = "--history",
            description =
                    "Shows all kept runs, with the baseline and each change of spec or cluster, as table, csv or html.")
    boolean history;

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Override
    public Integer call() {
        if (history) {
            out().print(history());
            return ExitCode.PASSED;
        }
        RunResult result = cluster.result(source, run);
        out().print(
                        switch (output) {
                            case table -> TextFormat.render(result);
                            case json -> ResourceFormat.json(result);
                            case html -> HtmlReport.render(result);
                            case csv -> CsvFormat.render(result);
                            case markdown -> MarkdownFormat.render(result);
                            case junit -> JunitFormat.render(result);
                            case hlog -> HistogramLogFormat.render(result);
                        });
        return ExitCode.PASSED;
    }

    private String history() {
        if (run != null) {
            throw new BadInputException("--history shows every kept run, so leave out --run");
        }
        return switch (output) {
            case table -> cluster.history(source).table().text();
            case csv -> cluster.history(source).csv();
            case html -> HtmlReport.render(cluster.history(source));
            default -> throw new BadInputException("-o " + output + ": with --history, use table, csv or html");
        };
    }
}
