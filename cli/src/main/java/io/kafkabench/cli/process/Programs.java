package io.kafkabench.cli.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Runs other programs, such as kubectl, from a list of folders like the PATH. */
public record Programs(String path) {
    /** Holds what a program printed. */
    public record Output(int code, String out, String err) {
        /** Returns the last lines of the error output, or of the standard output if there is none. */
        public String complaint() {
            List<String> lines = (err.isBlank() ? out : err)
                    .lines()
                    .filter(line -> !line.isBlank())
                    .toList();
            return String.join("\n", lines.subList(Math.max(0, lines.size() - 8), lines.size()));
        }
    }

    public static Programs onPath() {
        return new Programs(System.getenv().getOrDefault("PATH", ""));
    }

    public Optional<Path> find(String name) {
        return Arrays.stream(path.split(File.pathSeparator, -1))
                .filter(folder -> !folder.isEmpty())
                .map(folder -> Path.of(folder).resolve(name))
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst();
    }

    /** Runs the command to its end. Its standard input stays ours, since a login plugin may need to ask for something. */
    public Output run(List<String> command, Duration timeout) {
        List<String> located = new ArrayList<>(command);
        located.set(
                0,
                find(command.get(0))
                        .orElseThrow(() -> new CannotRunException(command.get(0) + " is not on the PATH"))
                        .toString());
        try (ScratchFolder folder = ScratchFolder.create()) {
            Path out = folder.path().resolve("out");
            Path err = folder.path().resolve("err");
            Process process = new ProcessBuilder(located)
                    .redirectInput(ProcessBuilder.Redirect.INHERIT)
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            if (!process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
                process.destroyForcibly();
                return new Output(
                        -1, "", command.get(0) + " did not finish within " + timeout.toSeconds() + " seconds");
            }
            return new Output(
                    process.exitValue(),
                    new String(Files.readAllBytes(out), UTF_8),
                    new String(Files.readAllBytes(err), UTF_8));
        } catch (IOException | InterruptedException e) {
            throw new CannotRunException("Cannot run " + command.get(0) + ": " + e.getMessage());
        }
    }
}
