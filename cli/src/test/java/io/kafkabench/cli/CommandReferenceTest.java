package io.kafkabench.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** Keeps docs/commands.md equal to the help of each command. {@code ./regenerate} rewrites the page. */
class CommandReferenceTest {
    private static final Path PAGE = Path.of("../docs/commands.md");

    @Test
    void thePageIsCurrent() throws IOException {
        String page = """
            <!-- Generated from the commands' help. To update: ./regenerate -->
            # Command reference

            In a checkout, the command is `./kafkabench`. Each command prints the text below when you give it `--help`.
            """ + section(Main.commandLine());
        if (System.getProperty("regenerate") != null) {
            Files.writeString(PAGE, page);
        }
        assertThat(Files.readString(PAGE))
                .as("docs/commands.md is stale: run ./regenerate")
                .isEqualTo(page);
    }

    private static String section(CommandLine command) {
        return "\n## " + command.getCommandSpec().qualifiedName() + "\n\n```\n"
                + command.getUsageMessage(CommandLine.Help.Ansi.OFF) + "```\n"
                + command.getSubcommands().values().stream()
                        .map(CommandReferenceTest::section)
                        .collect(joining());
    }
}
