package io.kafkabench.cli.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.cli.input.BenchmarkFile;
import io.kafkabench.cli.input.InputFiles;
import io.kafkabench.cli.support.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesTest {
    static List<String> examples() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("../examples"))) {
            return files.map(Path::toString)
                    .filter(file ->
                            file.endsWith(".yaml") && InputFiles.text(file).contains("kind: KafkaBenchmark"))
                    .sorted()
                    .toList();
        }
    }

    /** A plan checks every candidate, and refuses a threshold that the load could never meet. */
    @ParameterizedTest
    @MethodSource("examples")
    void eachExampleStatesItsQuestionAndPlansAsWrittenWithNoWarning(String file) {
        assertThat(InputFiles.text(file)).matches("(?s)# [^\n]*\\?\n# [^\n]*\napiVersion.*");
        boolean embedded = !BenchmarkFile.read(file, null).spec().path("kafka").has("brokerPods")
                && InputFiles.text(file).contains("disruptions:");

        assertThat((embedded ? Cli.call("plan", "--embedded", file) : Cli.call("plan", file)).printed())
                .contains("Steps")
                .doesNotContain("Warning");
    }
}
