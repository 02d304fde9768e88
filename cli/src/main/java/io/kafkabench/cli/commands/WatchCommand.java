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

/** {@code kafkabench watch}. */
@Command(
        name = "watch",
        description = "Follows a benchmark in the cluster, and exits with its verdict's code as soon as there is one.",
        footer = {"", "Example:", "  kubectl apply -f checkout.yaml && kafkabench watch checkout -n kafka"})
public final class WatchCommand extends BaseCommand {
    @Parameters(paramLabel = "NAME", description = "The benchmark.")
    String name = "";

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Override
    public Integer call() {
        RunResult result;
        try (Benchmarks benchmarks = cluster.connect();
                Progress progress = new Progress(err(), Terminal.showsProgress())) {
            result = ResultFiles.fromResource(benchmarks.follow(name, progress, progress::note));
        }
        out().print(TextFormat.render(result));
        return ExitCode.of(result.status());
    }
}
