package io.kafkabench.cli.commands;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.cli.cluster.Benchmarks;
import io.kafkabench.cli.cluster.ClusterOptions;
import io.kafkabench.cli.input.ResultFiles;
import io.kafkabench.cli.output.Progress;
import io.kafkabench.cli.output.Terminal;
import io.kafkabench.cli.output.TextFormat;
import io.kafkabench.cli.process.ExitCode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Follows a benchmark in the cluster until it has an outcome. */
@Command(
        name = "watch",
        description = "Follows a benchmark in the cluster until it has a verdict, and exits with that verdict's code.",
        footer = {"", "Example:", "  kubectl apply -f checkout.yaml && kafkabench watch checkout -n kafka"})
public final class WatchCommand extends BaseCommand {
    @Parameters(paramLabel = "NAME", description = "The benchmark's name.")
    String name = "";

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Override
    public Integer call() {
        RunResult result;
        try (Benchmarks benchmarks = cluster.connect();
                Progress progress = new Progress(err(), Terminal.stderrIsTerminal())) {
            result = ResultFiles.fromResource(benchmarks.follow(name, progress, progress::note));
        }
        out().print(TextFormat.render(result));
        return ExitCode.of(result.status());
    }
}
