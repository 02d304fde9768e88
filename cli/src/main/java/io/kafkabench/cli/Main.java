package io.kafkabench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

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
import io.kafkabench.cli.process.ClassArchives;
import io.kafkabench.cli.process.ExitCode;
import io.kafkabench.cli.process.Interruption;
import java.io.PrintWriter;
import java.util.List;
import org.slf4j.helpers.NOP_FallbackServiceProvider;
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
        })
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            InstallCommand.class,
            RunCommand.class,
            PlanCommand.class,
            BrokerCommand.class,
            WatchCommand.class,
            ReportCommand.class,
            CompareCommand.class,
            ImportCommand.class,
            CompletionCommand.class);

    private Main() {}

    /** Inspecting a command's options takes time, so it is done only for the one that these arguments name, or for all if in doubt. */
    static CommandLine commandLine(String... args) {
        CommandLine line = new CommandLine(new Main());
        String first = args.length == 0 ? "" : args[0];
        boolean overview = args.length == 1 && first.matches("-h|--help|-V|--version");
        boolean named = !first.equals("completion")
                && COMMANDS.stream().anyMatch(type -> describe(type).name().equals(first));
        if (overview) {
            line.getCommandSpec().scopeType(ScopeType.LOCAL);
        }
        for (Class<?> type : COMMANDS) {
            Command command = describe(type);
            if (overview) {
                CommandLine.Model.CommandSpec summary = CommandLine.Model.CommandSpec.create();
                summary.usageMessage().description(command.description());
                line.addSubcommand(command.name(), summary);
            } else if (!named || command.name().equals(first)) {
                line.addSubcommand(type);
            }
        }
        return line;
    }

    private static Command describe(Class<?> command) {
        return requireNonNull(command.getAnnotation(Command.class));
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"kafkabench " + Release.VERSION};
        }
    }

    public static void main(String[] args) {
        // Only the workers log what the Kafka clients say. This process prints its own error messages.
        System.setProperty("slf4j.provider", NOP_FallbackServiceProvider.class.getName());
        System.setProperty("slf4j.internal.verbosity", "WARN");
        // Otherwise picocli searches every jar for Groovy, and loads types that no option has.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        Preloading.start(args);
        PrintWriter err = new PrintWriter(System.err, true, UTF_8);
        int code = execute(new PrintWriter(System.out, true, UTF_8), err, args);
        ClassArchives.finish(code <= ExitCode.FAILED);
        Interruption.exit(code);
    }

    public static int execute(PrintWriter out, PrintWriter err, String... args) {
        int code = commandLine(args)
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
