package io.kafkabench.cli;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.cli.support.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs each command of the tutorial. Every line of output that the page shows must appear, whatever its numbers are. */
class TutorialIT {
    private static final Pattern EXAMPLE =
            Pattern.compile("```sh\n\\./kafkabench ([^\n>]*)[^\n]*\n```(?:\n\n```text\n([^`]*)```)?");

    @TempDir
    Path folder;

    @Test
    void printsWhatThePageShows() throws IOException {
        List<MatchResult> examples = EXAMPLE.matcher(Files.readString(Path.of("../docs/tutorial.md")))
                .results()
                .toList();
        assertThat(examples).hasSize(6);
        for (MatchResult example : examples) {
            Cli result = Cli.call(Arrays.stream(example.group(1).strip().split(" "))
                    .map(word -> word.endsWith(".json")
                            ? folder.resolve(word)
                            : word.startsWith("examples/") ? "../" + word : word)
                    .toArray());
            String shown = requireNonNullElse(example.group(2), "<html");
            assertThat(result.code()).as(result.out() + result.err()).isEqualTo(shown.contains(": Failed.") ? 1 : 0);
            assertThat(withoutNumbers(result.out()))
                    .containsSubsequence(withoutNumbers(shown)
                            .lines()
                            .filter(line -> !line.isBlank())
                            .toList());
        }
    }

    private static String withoutNumbers(String text) {
        return text.replaceAll("(?<!\\w)[+-]?\\d[\\d,.]*(?:[um]?s|[KM]?i?B)?", "#")
                .replaceAll(" +", " ");
    }
}
