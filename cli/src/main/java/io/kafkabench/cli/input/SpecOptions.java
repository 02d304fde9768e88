package io.kafkabench.cli.input;

import io.kafkabench.cli.process.BadInputException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of {@code run} and {@code plan} that select a benchmark and override its fields. */
public final class SpecOptions {
    @Parameters(paramLabel = "FILE", description = "A KafkaBenchmark as YAML or JSON. Use - for standard input.")
    String file = "-";

    @Option(names = "--name", paramLabel = "NAME", description = "The benchmark to use, if the file holds several.")
    @Nullable
    String name;

    @Option(
            names = "--set",
            paramLabel = "PATH=VALUE",
            description = "Changes a field of the spec, such as producers.rate=5000. The value null removes it.")
    List<String> changes = new ArrayList<>();

    public LocalSpec load() {
        LocalSpec spec = new LocalSpec(BenchmarkFile.read(file, name));
        for (String change : changes) {
            int equals = change.indexOf('=');
            if (equals <= 0) {
                throw new BadInputException("--set " + change + ": must be PATH=VALUE, such as producers.rate=5000");
            }
            spec.set(
                    change.substring(0, equals),
                    YamlDocument.value("--set " + change.substring(0, equals), change.substring(equals + 1)));
        }
        return spec;
    }
}
