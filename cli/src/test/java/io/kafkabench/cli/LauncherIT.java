package io.kafkabench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.kafkabench.api.Release;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher script on the packaged jars. */
class LauncherIT {
    private static String help(Path checkout, String jvmOptions) throws Exception {
        ProcessBuilder launcher =
                new ProcessBuilder("sh", "src/main/bin/kafkabench", "--help").redirectErrorStream(true);
        launcher.environment()
                .putAll(Map.of(
                        "KAFKABENCH_CHECKOUT", checkout.toString(),
                        "KAFKABENCH_CLASSPATH",
                                checkout.resolve("cli.jar") + ":" + Files.readString(Path.of("target/classpath")),
                        "JDK_JAVA_OPTIONS", jvmOptions + " -Xlog:class+load:file=" + checkout.resolve("loaded-%p")));
        Process process = launcher.start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(printed).isZero();
        assertThat(printed).doesNotContain("warning");
        await("the archive, which is saved in the background")
                .atMost(Duration.ofMinutes(5))
                .ignoreExceptions()
                .until(() -> {
                    try (Stream<Path> files = Files.walk(checkout)) {
                        return files.noneMatch(file -> file.toString().endsWith(".classes"));
                    }
                });
        return Files.readAllLines(checkout.resolve("loaded-" + process.pid())).stream()
                .filter(line -> line.contains(" io.kafkabench.cli.Main "))
                .findFirst()
                .orElseThrow();
    }

    private static Path copyJar(Path checkout) throws Exception {
        return Files.copy(Path.of("target/kafkabench-cli-" + Release.VERSION + ".jar"), checkout.resolve("cli.jar"));
    }

    @Test
    void aUserMayChooseTheCollector(@TempDir Path checkout) throws Exception {
        copyJar(checkout);
        assertThat(help(checkout, "'-XX:+UseG1GC'")).endsWith("cli.jar");
    }

    @Test
    void theArchivesOfAnotherJvmAreReplaced(@TempDir Path checkout) throws Exception {
        copyJar(checkout);
        help(checkout, "");
        try (Stream<Path> folders = Files.list(checkout.resolve("cli/target/class-archives"))) {
            Files.writeString(folders.findFirst().orElseThrow().resolve("jvm"), "another");
        }
        help(checkout, "");

        assertThat(help(checkout, "")).endsWith("cli.jar");
        assertThat(help(checkout, "")).endsWith("shared objects file");
    }

    @Test
    void theSecondStartSharesTheFirstOnesClassesUntilAJarChanges(@TempDir Path checkout) throws Exception {
        Path jar = copyJar(checkout);

        assertThat(help(checkout, "")).endsWith("cli.jar");
        assertThat(help(checkout, "")).endsWith("shared objects file");
        assertThat(jar.toFile().setLastModified(1_000_000_000_000L)).isTrue();
        assertThat(help(checkout, "")).endsWith("cli.jar");
        assertThat(help(checkout, "")).endsWith("shared objects file");
    }
}
