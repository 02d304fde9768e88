package io.kafkabench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.status.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReasonsTest {
    /** Returns the assertions and the tables of expected values in the tests that carry out whole runs. */
    private static String expectations() throws IOException {
        StringBuilder found = new StringBuilder();
        for (String module : List.of("core", "cli", "operator", "e2e")) {
            try (Stream<Path> files = Files.walk(Path.of("..", module, "src/test/java"))) {
                for (Path file : files.filter(each -> each.toString().matches(".*(Test|IT)\\.java"))
                        .toList()) {
                    String source = Files.readString(file).replaceAll("(?m)^\\s*(//|/?\\*).*", "");
                    if (!module.equals("core") || source.contains("SimulatedRun")) {
                        Pattern.compile(
                                        "(assert|await|until|warning\\(|@CsvSource|[aA]rguments|expected)(\"\"\"[\\s\\S]*?\"\"\"|[^;])*+")
                                .matcher(source)
                                .results()
                                .map(MatchResult::group)
                                .filter(statement -> !statement.contains("doesNotContain("))
                                .forEach(found::append);
                    }
                }
            }
        }
        return found.toString();
    }

    @Test
    void someTestOfARunExpectsEachReason() throws IOException {
        String expected = expectations();

        assertThat(Arrays.stream(Reason.values())
                        .filter(reason -> !Pattern.compile("\\b" + reason + "\\b")
                                .matcher(expected)
                                .find()))
                .as("reasons that no test of a run expects")
                .isEmpty();
    }
}
