package io.kafkabench.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The exit code of a finished command, and its standard output and standard error combined. */
record Shell(int code, String output) {
    static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    static Shell call(String input, List<String> command) {
        try {
            Process process = new ProcessBuilder(command)
                    .directory(ROOT.toFile())
                    .redirectErrorStream(true)
                    .start();
            try (OutputStream in = process.getOutputStream()) {
                in.write(input.getBytes(UTF_8));
            }
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            return new Shell(process.waitFor(), output);
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Runs the line, split at its spaces. Pass arguments that contain spaces in {@code more}. */
    static Shell call(String line, String... more) {
        return call(
                "",
                Stream.concat(Arrays.stream(line.split(" ")), Arrays.stream(more))
                        .toList());
    }

    static String run(String line, String... more) {
        return call(line, more).ok();
    }

    String ok() {
        assertThat(code).as(output).isZero();
        return output;
    }
}
