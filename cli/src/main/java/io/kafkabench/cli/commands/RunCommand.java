package io.kafkabench.cli.commands;

import static java.util.Objects.requireNonNullElse;

import io.kafkabench.api.results.RunResult;
import io.kafkabench.api.spec.BaselineSpec;
import io.kafkabench.cli.broker.BrokerSignals;
import io.kafkabench.cli.broker.EmbeddedKafka;
import io.kafkabench.cli.html.HtmlReport;
import io.kafkabench.cli.input.AddedJars;
import io.kafkabench.cli.input.LocalSpec;
import io.kafkabench.cli.input.ResultFiles;
import io.kafkabench.cli.input.SpecOptions;
import io.kafkabench.cli.local.LocalRun;
import io.kafkabench.cli.local.ProcessLauncher;
import io.kafkabench.cli.output.JunitFormat;
import io.kafkabench.cli.output.MarkdownFormat;
import io.kafkabench.cli.output.OutputFiles;
import io.kafkabench.cli.output.Progress;
import io.kafkabench.cli.output.ResourceFormat;
import io.kafkabench.cli.output.Terminal;
import io.kafkabench.cli.output.TextFormat;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.ExitCode;
import io.kafkabench.cli.process.Interruption;
import io.kafkabench.cli.process.ScratchFolder;
import io.kafkabench.core.plan.DisruptionSupport;
import io.kafkabench.core.plan.RunPlanner;
import io.kafkabench.core.spec.Sections;
import io.kafkabench.core.spec.Variant;
import io.kafkabench.protocol.plan.Connection;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.worker.connection.Mounts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a benchmark on this machine, with a process for each worker. */
@Command(
        name = "run",
        description =
                "Runs a benchmark on this machine, with no Kubernetes. Results go to standard output, progress to standard error.",
        footer = {
            "",
            "Example:",
            "  kafkabench run examples/quickstart.yaml --bootstrap-server localhost:9092 \\",
            "      --set producers.rate=5000 --report report.html"
        })
public final class RunCommand extends BaseCommand {
    enum Output {
        table,
        json,
        yaml,
        markdown,
        junit
    }

    @Mixin
    SpecOptions benchmark = new SpecOptions();

    @Mixin
    AddedJars jars = new AddedJars();

    @Option(
            names = "--embedded",
            description = "Starts a real Kafka on this machine, and uses it instead of the spec's connection.")
    boolean embedded;

    @Option(names = "--brokers", paramLabel = "N", description = "The number of embedded brokers. Default: 1.")
    @Nullable
    Integer brokers;

    @Option(names = "--bootstrap-server", paramLabel = "HOST:PORT", description = "Overrides kafka.bootstrapServers.")
    @Nullable
    String servers;

    @Option(
            names = "--command-config",
            paramLabel = "FILE",
            description = "A client properties file to use instead of the spec's Secrets.")
    @Nullable
    String clientFile;

    @Option(
            names = "--zones",
            split = ",",
            paramLabel = "ZONE",
            description =
                    "The workers' zones, for {zone} in a client setting and for crossZone. The workers take them in turn, and so do embedded brokers as their racks.")
    List<String> zones = List.of();

    @Option(
            names = "--baseline",
            paramLabel = "FILE",
            description =
                    "The --result file of an earlier run, for thresholds that compare with the baseline. Give it several times, so that the noise between runs is known.")
    List<String> baselineFiles = List.of();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FORMAT",
            description =
                    "The output format: table (default), markdown, junit, or json or yaml for the resource with its status.")
    Output output = Output.table;

    @Option(names = "--result", paramLabel = "FILE", description = "Writes the full result as JSON.")
    @Nullable
    Path resultFile;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Writes a self-contained HTML report.")
    @Nullable
    Path reportFile;

    @Override
    public Integer call() throws IOException {
        LocalSpec spec = benchmark.load();
        RunPlan plan = connect(spec);
        List<RunResult> baseline =
                baselineFiles.stream().map(ResultFiles::baseline).toList();
        requireBaseline(spec.planner(), baseline);
        OutputFiles.requireWritable("--result", resultFile);
        OutputFiles.requireWritable("--report", reportFile);
        try (Interruption interruption = new Interruption()) {
            RunResult result = run(spec, plan, baseline, interruption);
            out().print(
                            switch (output) {
                                case table -> TextFormat.render(result);
                                case markdown -> MarkdownFormat.render(result);
                                case junit -> JunitFormat.render(result);
                                case json -> ResourceFormat.json(ResourceFormat.resource(result));
                                case yaml -> ResourceFormat.yaml(ResourceFormat.resource(result));
                            });
            if (resultFile != null) {
                Files.writeString(resultFile, ResourceFormat.json(result));
            }
            if (reportFile != null) {
                Files.writeString(reportFile, HtmlReport.render(result));
            }
            return ExitCode.of(result.status());
        }
    }

    /** Without a baseline a rule on it is skipped, which only a run that is saved to become one may do. */
    private void requireBaseline(RunPlanner planner, List<RunResult> baseline) {
        String named =
                Sections.orEmpty(planner.spec().baseline(), BaselineSpec.class).benchmark();
        planner.thresholds().stream()
                .filter(rule -> baseline.isEmpty()
                        && rule.onBaseline()
                        && (named != null || (resultFile == null && output != Output.json && output != Output.yaml)))
                .findFirst()
                .ifPresent(rule -> {
                    throw new BadInputException(rule.text() + " needs a baseline. Give --baseline FILE"
                            + (named != null
                                    ? ", with the result of " + named
                                    : ", or save this run as the baseline with --result FILE"));
                });
    }

    private RunPlan connect(LocalSpec spec) {
        if (embedded && (servers != null || clientFile != null)) {
            throw new BadInputException(
                    "--embedded starts its own Kafka, so leave out --bootstrap-server and --command-config");
        } else if (!embedded && brokers != null) {
            throw new BadInputException("--brokers needs --embedded");
        }
        if (embedded) {
            if (spec.json().path("variants").findValue("kafka") != null) {
                err().println("Note: with --embedded, every variant runs on the same Kafka");
            }
            spec.usePlaceholderConnection();
        }
        if (clientFile != null) {
            spec.useClientFile(clientFile);
        }
        if (servers != null) {
            spec.connectTo(servers);
        }
        Optional<Variant> strimzi = Variant.of(spec.json()).stream()
                .filter(each -> each.withSections(spec.json()).path("kafka").has("strimzi"))
                .findFirst();
        if (strimzi.isPresent()) {
            throw new BadInputException(strimzi.get().place("spec.kafka.strimzi")
                    + ": only the operator can look a Strimzi cluster up. Here, use "
                    + (strimzi.get().changes().has("kafka")
                            ? "--set 'variants." + strimzi.get().name() + ".kafka={bootstrapServers: HOST:PORT}'"
                            : "--bootstrap-server, --command-config")
                    + " or --embedded");
        } else if (zones.isEmpty() && spec.json().toString().contains(Connection.ZONE)) {
            throw new BadInputException("The benchmark uses {zone}, and this machine has none. Name one with --zones");
        }
        return spec.check(
                embedded
                        ? planner -> DisruptionSupport.checkEmbedded(planner, requireNonNullElse(brokers, 1))
                        : DisruptionSupport::checkExternal);
    }

    private RunResult run(LocalSpec spec, RunPlan plan, List<RunResult> baseline, Interruption interruption)
            throws IOException {
        try (ScratchFolder folder = ScratchFolder.create()) {
            ProcessLauncher launcher = new ProcessLauncher(jars.paths());
            Mounts mounts = spec.mount(plan, folder.path().resolve("mounts"), true);
            if (spec.json().at("/workers/resources/limits").has("cpu")) {
                err().println(
                                "Note: a local run applies the memory in workers.resources, but cannot limit a worker's CPU");
            }
            if (embedded) {
                err().println("Starting the embedded Kafka");
            }
            try (EmbeddedKafka kafka = embedded
                            ? EmbeddedKafka.start(
                                    EmbeddedKafka.Options.of("127.0.0.1", 0, requireNonNullElse(brokers, 1))
                                            .inRacks(zones)
                                            .withMetrics(),
                                    interruption::requested)
                            : null;
                    Progress progress = new Progress(err(), Terminal.stderrIsTerminal())) {
                if (kafka != null) {
                    spec.connectTo(kafka.bootstrapServers());
                    spec.scrape(kafka.metricsUrls());
                }
                BrokerSignals signals =
                        kafka != null && spec.planner().disruptsBrokers() ? new BrokerSignals(kafka, mounts) : null;
                try (signals) {
                    return new LocalRun(folder.path(), mounts, launcher, baseline, zones)
                            .run(spec.name(), spec.json(), interruption::requested, progress);
                }
            }
        }
    }
}
