package io.kafkabench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.api.Release;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher script on the packaged jars. */
class LauncherIT {
    private static String launch(Path checkout, String... args) throws Exception {
        ProcessBuilder launcher = new ProcessBuilder(
                        Stream.concat(Stream.of("sh", "src/main/bin/kafkabench"), Stream.of(args))
                                .toList())
                .redirectErrorStream(true);
        launcher.environment()
                .putAll(Map.of(
                        "KAFKABENCH_CHECKOUT", checkout.toString(),
                        "KAFKABENCH_CLASSPATH",
                                checkout.resolve("cli.jar") + ":" + Files.readString(Path.of("target/classpath")),
                        "JDK_JAVA_OPTIONS", "-Xlog:class+load:file=" + checkout.resolve("loaded-%p")));
        Process process = launcher.start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(printed).isZero();
        assertThat(printed).doesNotContain("warning");
        return Files.readAllLines(checkout.resolve("loaded-" + process.pid())).stream()
                .filter(line -> line.contains(" io.kafkabench.cli.Main "))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void theSecondStartSharesTheFirstOnesClassesUntilAJarChanges(@TempDir Path checkout) throws Exception {
        Path jar =
                Files.copy(Path.of("target/kafkabench-cli-" + Release.VERSION + ".jar"), checkout.resolve("cli.jar"));

        assertThat(launch(checkout, "--help")).endsWith("cli.jar");
        assertThat(launch(checkout, "--help")).endsWith("shared objects file");
        assertThat(jar.toFile().setLastModified(1_000_000_000_000L)).isTrue();
        assertThat(launch(checkout, "--help")).endsWith("cli.jar");
        assertThat(launch(checkout, "--help")).endsWith("shared objects file");
    }
}
