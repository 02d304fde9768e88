package io.kafkabench.cli.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A child JVM on the same class path. It ignores Ctrl-C, so that its parent can stop things in order, and it exits
 * when its parent does.
 */
public record ChildJvm(Process process, Path log) {

    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    /** Starts the child. Its temporary files go in the same folder as its log. */
    public static ChildJvm start(Class<?> main, List<String> jvmOptions, List<String> args, Path log)
            throws IOException {
        return start(main, List.of(), jvmOptions, args, log);
    }

    public static ChildJvm start(
            Class<?> main, List<Path> addedJars, List<String> jvmOptions, List<String> args, Path log)
            throws IOException {
        List<String> command = new ArrayList<>(
                File.separatorChar == '/' ? List.of("/bin/sh", "-c", "trap '' INT HUP; exec \"$@\"", "sh") : List.of());
        command.addAll(List.of(
                JAVA,
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:-UsePerfData",
                "--enable-native-access=ALL-UNNAMED",
                "-Djava.io.tmpdir=" + log.getParent()));
        command.addAll(ClassArchives.jvmOptions(main));
        command.addAll(jvmOptions);
        command.add(main.getName());
        command.addAll(args);
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment()
                .put(
                        "CLASSPATH",
                        Stream.concat(
                                        Stream.of(System.getProperty("java.class.path")),
                                        addedJars.stream().map(Path::toString))
                                .collect(joining(File.pathSeparator)));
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
