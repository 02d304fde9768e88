package io.kafkabench.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Checks that programs compiled against any release still link. {@code released-api.txt} lists each public member that
 * has been released, as {@code javap} prints it. Before a release, {@code -DrecordApi} adds the new ones.
 */
class ReleasedApiTest {
    private static final Path LIST = Path.of("src/test/resources/released-api.txt");
    private static final Pattern TYPE = Pattern.compile("(?:class|interface) io\\.kafkabench\\.api\\.([\\w.$]+).*\\{");

    @Test
    void everyReleasedMemberIsStillThere() throws IOException {
        Set<String> built = builtMembers();
        assertThat(Files.readAllLines(LIST))
                .isNotEmpty()
                .filteredOn(member -> !built.contains(member))
                .isEmpty();
        if (System.getProperty("recordApi") != null) {
            Files.write(LIST, built);
        }
    }

    /** Leaves out the generated builders, because their records' components determine them. */
    private static Set<String> builtMembers() throws IOException {
        StringWriter listing = new StringWriter();
        try (Stream<Path> files = Files.walk(Path.of("target/classes"))) {
            String[] arguments = Stream.concat(
                            Stream.of("-public"),
                            files.map(Path::toString)
                                    .filter(file -> file.endsWith(".class") && !file.contains("Builder")))
                    .toArray(String[]::new);
            PrintWriter out = new PrintWriter(listing, true);
            assertThat(java.util.spi.ToolProvider.findFirst("javap")
                            .orElseThrow()
                            .run(out, out, arguments))
                    .isZero();
        }
        Set<String> members = new TreeSet<>();
        String owner = null;
        for (String line : listing.toString().lines().toList()) {
            Matcher type = TYPE.matcher(line);
            if (type.find()) {
                owner = line.startsWith("public") ? type.group(1) : null;
            } else if (owner != null && line.startsWith("  ")) {
                members.add(owner + ": "
                        + line.strip().replaceAll("public |final |io\\.kafkabench\\.api\\.|java\\.lang\\.|;", ""));
            }
        }
        return members;
    }
}
