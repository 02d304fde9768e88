package io.kafkabench.cli.commands;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.units.Durations;
import io.kafkabench.cli.importer.ImportedBenchmark;
import io.kafkabench.cli.importer.Kubestone;
import io.kafkabench.cli.importer.OpenMessaging;
import io.kafkabench.cli.importer.PerfToolImporter;
import io.kafkabench.cli.importer.Trogdor;
import io.kafkabench.cli.observe.ClusterImport;
import io.kafkabench.cli.output.ResourceFormat;
import io.kafkabench.cli.output.Terminal;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.ExitCode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** Converts a cluster's load or another tool's workload to a KafkaBenchmark. It has one subcommand per source. */
@Command(
        name = "import",
        description =
                "Converts a live cluster's load or another tool's workload to a KafkaBenchmark and prints it. Settings that cannot be converted are listed on standard error.",
        footer = {"", "Example:", "  kafkabench import omb workload.yaml --driver kafka.yaml > benchmark.yaml"})
public final class ImportCommand extends BaseCommand {
    @Option(
            names = "--bootstrap-server",
            paramLabel = "HOST:PORT",
            scope = ScopeType.INHERIT,
            description = "The bootstrap servers to use instead of those in the source.")
    @Nullable
    String servers;

    @Override
    public Integer call() {
        throw new BadInputException(
                "import needs a source: cluster, omb, perf-test, trogdor or kubestone. See 'kafkabench import --help'");
    }

    @Command(
            name = "cluster",
            description =
                    "Watches a live cluster without changing it, and imports its load. It prints no record's contents and no credential.",
            footer = {
                "",
                "Example:",
                "  kafkabench import cluster --bootstrap-server kafka:9092 --observe 5m > today.yaml"
            })
    int cluster(
            @Option(names = "--command-config", paramLabel = "FILE", description = "A client properties file.")
                    @Nullable
                    String clientFile,
            @Option(
                            names = "--topics",
                            paramLabel = "REGEX",
                            defaultValue = ".*",
                            description =
                                    "The topics to watch. It must match a whole name. Default: all but Kafka's internal ones.")
                    String topics,
            @Option(
                            names = "--observe",
                            paramLabel = "DURATION",
                            defaultValue = "60s",
                            description = "How long to watch, from 1s to 1d. Default: 60s.")
                    String observe)
            throws IOException {
        Duration length = Durations.parse(observe)
                .filter(time -> time.compareTo(Duration.ofSeconds(1)) >= 0 && time.compareTo(Duration.ofDays(1)) <= 0)
                .orElseThrow(() -> new BadInputException(
                        "--observe " + observe + ": must be a duration from 1s to 1d, such as 60s or 5m"));
        out().print(new ClusterImport(servers, clientFile)
                .observe(pattern(topics), length, line -> err().println(Terminal.sanitize(line))));
        return ExitCode.PASSED;
    }

    @Command(
            name = "omb",
            description = "Imports an OpenMessaging Benchmark workload and its Kafka driver file.",
            footer = {"", "Example:", "  kafkabench import omb workload.yaml --driver kafka.yaml"})
    int omb(
            @Parameters(paramLabel = "WORKLOAD", description = "The workload file.") String workload,
            @Option(names = "--driver", paramLabel = "FILE", description = "The driver file.") @Nullable
                    String driver) {
        return print(List.of(OpenMessaging.read(workload, driver)));
    }

    @Command(
            name = "perf-test",
            description =
                    "Imports a command line of kafka-producer-perf-test, kafka-consumer-perf-test or kafka-e2e-latency. Put it after --.",
            footer = {
                "",
                "Example:",
                "  kafkabench import perf-test -- --topic t --num-records 1000000 --record-size 100 \\",
                "      --throughput -1 --producer-props bootstrap.servers=kafka:9092 acks=1",
                "  kafkabench import perf-test -- 'kubectl exec tools -- kafka-e2e-latency.sh kafka:9092 t 5000 all 300'"
            })
    int perfTest(
            @Parameters(
                            paramLabel = "ARGS",
                            arity = "1..*",
                            description =
                                    "The whole command line, as words or as one string, or only the tool's arguments.")
                    List<String> args) {
        return print(List.of(PerfToolImporter.read(args)));
    }

    @Command(
            name = "trogdor",
            description = "Imports Trogdor specs: a produce spec, a consume spec, one of each, or a round trip.",
            footer = {"", "Example:", "  kafkabench import trogdor produce.json consume.json"})
    int trogdor(@Parameters(paramLabel = "FILE", arity = "1..*", description = "The spec files.") List<String> files) {
        return print(List.of(Trogdor.read(files)));
    }

    @Command(
            name = "kubestone",
            description = "Imports a kubestone KafkaBench. Each of its tests becomes a benchmark.",
            footer = {"", "Example:", "  kafkabench import kubestone kafkabench.yaml"})
    int kubestone(@Parameters(paramLabel = "FILE", description = "The file that holds the resource.") String file) {
        return print(Kubestone.read(file));
    }

    private static Pattern pattern(String topics) {
        try {
            return Pattern.compile(topics);
        } catch (PatternSyntaxException e) {
            throw new BadInputException(
                    "--topics " + topics + ": not a regular expression such as 'orders.*': " + e.getDescription());
        }
    }

    private int print(List<ImportedBenchmark> benchmarks) {
        String yaml = benchmarks.stream()
                .map(each -> ResourceFormat.yaml(each.finish(servers)))
                .collect(joining("---\n"));
        benchmarks.stream()
                .flatMap(each -> each.notes().stream())
                .distinct()
                .forEach(note -> err().println("note: " + Terminal.sanitize(note)));
        out().print(yaml);
        return ExitCode.PASSED;
    }
}
