package io.kafkabench.cli.commands;

import static java.util.Objects.requireNonNull;

import io.kafkabench.cli.process.ExitCode;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** Prints the shell completion script. */
@Command(
        name = "completion",
        description = "Prints a completion script for bash and zsh.",
        footer = {"", "Example:", "  source <(kafkabench completion)"})
public final class CompletionCommand extends BaseCommand {
    @Override
    public Integer call() {
        out().print(AutoComplete.bash(
                "kafkabench", requireNonNull(command).root().commandLine()));
        return ExitCode.PASSED;
    }
}
