package io.kafkabench.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.exchange.Documents;
import io.kafkabench.api.status.BenchmarkStatus;
import io.kafkabench.cli.input.YamlDocument;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ProgressTest {
    private final StringWriter screen = new StringWriter();

    private static BenchmarkStatus at(int percent) {
        return Documents.convert(
                YamlDocument.value(
                        "status",
                        "{phase: Running, reason: Measuring, summary: {progress: '" + percent + "%', produce: 9/s}}"),
                BenchmarkStatus.class);
    }

    private String shown(boolean terminal) {
        try (Progress progress = new Progress(new PrintWriter(screen, true), terminal)) {
            progress.accept(at(1));
            progress.accept(at(2));
        }
        return screen.toString();
    }

    @Test
    void aTerminalHasOneLineThatIsRedrawnAndThenCleared() {
        assertThat(shown(true).replaceAll("\u001b\\[\\?7[lh]", "").split("\r\u001b\\[K", -1))
                .containsExactly("", "[1%] produce 9/s", "[2%] produce 9/s", "");
    }

    @Test
    void aLogHasPlainLinesAndNotOneForEachChange() {
        assertThat(shown(false)).isEqualTo("[1%] produce 9/s\n");
    }
}
