package io.kafkabench.cli.commands;

import io.kafkabench.cli.input.LocalSpec;
import io.kafkabench.cli.input.SpecOptions;
import io.kafkabench.cli.output.PlanFormat;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.cli.process.ExitCode;
import io.kafkabench.cli.process.ScratchFolder;
import io.kafkabench.core.plan.DisruptionSupport;
import io.kafkabench.protocol.kubernetes.DisruptorRole;
import io.kafkabench.protocol.plan.RunPlan;
import io.kafkabench.worker.runtime.WorkerException;
import java.io.IOException;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Validates a benchmark and prints its plan without running it. */
@Command(
        name = "plan",
        description = "Checks a benchmark and shows what it would do. It does not connect to Kafka or Kubernetes.",
        footer = {"", "Example:", "  kafkabench plan examples/quickstart.yaml --set records.payload=Json"})
public final class PlanCommand extends BaseCommand {
    @Mixin
    SpecOptions benchmark = new SpecOptions();

    @Option(names = "--embedded", description = "Checks the benchmark for 'run --embedded' instead of for a cluster.")
    boolean embedded;

    @Option(
            names = "--brokers",
            paramLabel = "N",
            description = "With --embedded, the number of brokers to check the disruptions for. Default: 3.")
    int brokers = DisruptionSupport.MIN_EMBEDDED_BROKERS;

    @Override
    public Integer call() throws IOException {
        LocalSpec spec = benchmark.load();
        boolean local = embedded
                || Stream.of("bootstrapServers", "configSecret", "strimzi")
                        .noneMatch(spec.json().path("kafka")::hasNonNull);
        if (local) {
            spec.usePlaceholderConnection();
        }
        RunPlan plan = spec.check(
                local
                        ? planner -> DisruptionSupport.checkEmbedded(planner, brokers)
                        : planner -> DisruptionSupport.checkKubernetes(planner, DisruptorRole.fromEnvironment()));
        try (ScratchFolder folder = ScratchFolder.create()) {
            out().print(new PlanFormat(spec.planner(), plan, spec.mount(plan, folder.path(), false))
                    .render(spec.name()));
        } catch (WorkerException e) {
            throw new BadInputException(e.getMessage());
        }
        return ExitCode.PASSED;
    }
}
