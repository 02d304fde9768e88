package io.kafkabench.cli.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.cli.process.Programs;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/** Skips a test that needs something from the machine, and says so, since Maven prints only a count. */
public final class Prerequisites {
    private Prerequisites() {}

    public static void require(boolean met, String what) {
        if (!met) {
            // Maven sends the tests' own error stream to a file.
            new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8)
                    .println("SKIPPED a test that needs " + what);
        }
        Assumptions.assumeTrue(met, what);
    }

    public static String program(String name) {
        Optional<Path> found = Programs.onPath().find(name);
        require(found.isPresent(), name + " on the PATH");
        return found.orElseThrow().toString();
    }
}
