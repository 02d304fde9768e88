package io.kafkabench.cli.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A child JVM on the same class path. It ignores Ctrl-C, so that its parent can stop things in order, and it exits
 * when its parent does.
 */
public record ChildJvm(Process process, Path log) {

    /** Starts the child. Its temporary files go in the same folder as its log. */
    public static ChildJvm start(Class<?> main, List<String> jvmOptions, List<String> args, Path log)
            throws IOException {
        List<String> command = new ArrayList<>(
                File.separatorChar == '/' ? List.of("/bin/sh", "-c", "trap '' INT HUP; exec \"$@\"", "sh") : List.of());
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:-UsePerfData",
                "--enable-native-access=ALL-UNNAMED",
                "-Djava.io.tmpdir=" + log.getParent()));
        command.addAll(jvmOptions);
        command.add(main.getName());
        command.addAll(args);
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        return new ChildJvm(builder.start(), log);
    }

    /** Returns the last line of the log that is not part of a stack trace. */
    public String lastLogLine() {
        try {
            return new String(Files.readAllBytes(log), UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !Character.isWhitespace(line.charAt(0)))
                    .reduce((earlier, later) -> later)
                    .orElse("it left no message");
        } catch (IOException e) {
            return "its log cannot be read";
        }
    }

    public void kill() {
        process.destroyForcibly().onExit().join();
    }
}
