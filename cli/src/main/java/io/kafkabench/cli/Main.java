package io.kafkabench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.api.Release;
import io.kafkabench.cli.commands.BrokerCommand;
import io.kafkabench.cli.commands.CompareCommand;
import io.kafkabench.cli.commands.CompletionCommand;
import io.kafkabench.cli.commands.ImportCommand;
import io.kafkabench.cli.commands.InstallCommand;
import io.kafkabench.cli.commands.PlanCommand;
import io.kafkabench.cli.commands.ReportCommand;
import io.kafkabench.cli.commands.RunCommand;
import io.kafkabench.cli.commands.WatchCommand;
import io.kafkabench.cli.output.Terminal;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.CannotRunException;
import io.kafkabench.cli.process.ExitCode;
import io.kafkabench.cli.process.Interruption;
import io.kafkabench.worker.runtime.LogConfigurator;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code kafkabench} command. */
@Command(
        name = "kafkabench",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        sortOptions = false,
        usageHelpWidth = 100,
        description = "Benchmarks Apache Kafka from a KafkaBenchmark resource.",
        footer = {
            "",
            "Example:",
            "  kafkabench run --embedded examples/quickstart.yaml",
            "",
            "Exit codes: 0 Passed, 1 Failed, 2 bad input, 3 any other outcome."
        },
        subcommands = {
            InstallCommand.class,
            RunCommand.class,
            PlanCommand.class,
            BrokerCommand.class,
            WatchCommand.class,
            ReportCommand.class,
            CompareCommand.class,
            ImportCommand.class,
            CompletionCommand.class
        })
public final class Main {
    Main() {}

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"kafkabench " + Release.VERSION};
        }
    }

    public static void main(String[] args) {
        // Only the workers log what the Kafka clients say. This process prints its own error messages.
        System.setProperty(LogConfigurator.LEVEL, "off");
        Interruption.exit(
                execute(new PrintWriter(System.out, true, UTF_8), new PrintWriter(System.err, true, UTF_8), args));
    }

    public static int execute(PrintWriter out, PrintWriter err, String... args) {
        int code = new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((e, unused) -> {
                    err.println("kafkabench: " + Terminal.sanitize(String.valueOf(e.getMessage())));
                    CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
                    err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
                    return ExitCode.BAD_INPUT;
                })
                .setExecutionExceptionHandler((e, command, parsed) -> {
                    boolean explained = e instanceof BadInputException || e instanceof CannotRunException;
                    (explained ? String.valueOf(e.getMessage()) : e.toString())
                            .lines()
                            .forEach(line -> err.println("kafkabench: " + Terminal.sanitize(line)));
                    return e instanceof BadInputException ? ExitCode.BAD_INPUT : ExitCode.OTHER;
                })
                .execute(args);
        out.flush();
        err.flush();
        return code;
    }
}
