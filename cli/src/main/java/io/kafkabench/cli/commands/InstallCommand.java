package io.kafkabench.cli.commands;

import io.kafkabench.api.units.Durations;
import io.kafkabench.cli.cluster.ClusterOptions;
import io.kafkabench.cli.input.AddedJars;
import io.kafkabench.cli.install.Installer;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.ExitCode;
import io.kafkabench.cli.process.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Installs the operator from a checkout or a release. */
@Command(
        name = "install",
        description =
                "Installs or upgrades the operator in the current cluster, with kubectl and Helm. Without --images it first builds the images, which needs a checkout and Maven.",
        footer = {
            "",
            "Examples:",
            "  kafkabench install --images registry.example/team --demo",
            "  ./kafkabench install --registry registry.example/team --demo"
        })
public final class InstallCommand extends BaseCommand {
    @Option(
            names = "--registry",
            paramLabel = "HOST[/PATH]",
            description = "The registry to push the images to. A kind, k3d or minikube cluster needs none.")
    @Nullable
    String registry;

    @Option(
            names = "--images",
            paramLabel = "PREFIX",
            description = "The registry and path that hold this version's published images. Nothing is built.")
    @Nullable
    String images;

    @Option(
            names = "--demo",
            description = "Adds three Kafka brokers to try the examples on. They are not for production.")
    boolean demo;

    @Option(
            names = "--base-image",
            paramLabel = "IMAGE",
            description = "The Java image to build on, or tar://FILE. Default: eclipse-temurin:25-jre.")
    @Nullable
    String baseImage;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Sets a chart value. Values from an earlier installation are kept.")
    List<String> values = new ArrayList<>();

    @Option(
            names = "--architecture",
            split = ",",
            paramLabel = "amd64|arm64",
            description = "The CPU architectures to build for. Default: those of the cluster's present nodes.")
    List<String> architectures = List.of();

    @Option(
            names = "--wait-for-runs",
            paramLabel = "DURATION",
            description = "How long to wait for running benchmarks that this upgrade would end. Default: 1h.")
    String waitForRuns = "1h";

    @Option(
            names = "--end-runs",
            description = "Does not wait for those benchmarks. They end in Error, and are cleaned up.")
    boolean endRuns;

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    @Mixin
    AddedJars jars = new AddedJars();

    @Override
    public Integer call() throws IOException {
        String checkout = System.getenv("KAFKABENCH_CHECKOUT");
        String home = checkout != null ? checkout : System.getenv("KAFKABENCH_HOME");
        String given = images != null ? images : registry;
        String prefix = given == null ? null : given.replaceFirst("/+$", "");
        if (prefix != null && !prefix.matches("[A-Za-z0-9][A-Za-z0-9.-]*(:\\d+)?(/[a-z0-9._-]+)*")) {
            throw new BadInputException((images != null ? "--images " : "--registry ") + given
                    + ": must be a host and a path in lower case, such as registry.example/team, without https://");
        } else if (!Installer.SUPPORTED_ARCHITECTURES.containsAll(architectures)) {
            throw new BadInputException(
                    "--architecture " + String.join(",", architectures) + ": must be amd64, arm64 or both");
        } else if (images != null
                && (registry != null || baseImage != null || !jars.paths().isEmpty())) {
            throw new BadInputException(
                    "--images builds nothing, so it cannot go with --registry, --base-image or --jar");
        } else if (home == null || (checkout == null && images == null)) {
            throw new BadInputException(
                    home == null
                            ? "install needs the chart, so run it from the unpacked archive or a checkout"
                            : "Name the registry of the published images with --images. To build them, run ./kafkabench install in a checkout");
        }
        new Installer(Programs.onPath(), Path.of(home), cluster, err()::println)
                .install(new Installer.Options(
                        prefix,
                        demo,
                        baseImage,
                        values,
                        jars.paths(),
                        architectures,
                        endRuns ? Optional.empty() : Optional.of(waitForRuns()),
                        images != null));

        String namespace = cluster.namespace().orElse(Installer.DEFAULT_NAMESPACE);
        String kubectl = String.join(
                " ",
                Stream.concat(Stream.of("kubectl"), cluster.options("--context").stream())
                        .toList());
        out().println("kafkabench is ready. "
                + (demo && namespace.equals(Installer.DEFAULT_NAMESPACE)
                        ? "Run a first benchmark against the demo Kafka:"
                        : "Set kafka.bootstrapServers in examples/quickstart.yaml to "
                                + (demo ? "kafkabench-demo." + namespace + ":9092" : "the address of your Kafka")
                                + ", and run:"));
        out().println("  " + kubectl + " apply -f examples/quickstart.yaml");
        out().println("  " + kubectl + " get kafkabenchmark --watch");
        return ExitCode.PASSED;
    }

    private Duration waitForRuns() {
        return Durations.parse(waitForRuns)
                .orElseThrow(
                        () -> new BadInputException("--wait-for-runs " + waitForRuns + ": must be " + Durations.FORM));
    }
}
