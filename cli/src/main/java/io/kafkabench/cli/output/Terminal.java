package io.kafkabench.cli.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Makes text safe to print, and detects whether the output is a terminal. */
public final class Terminal {
    private Terminal() {}

    /** Replaces control characters with spaces, so that text from resources or brokers cannot control a terminal. */
    public static String sanitize(String text) {
        return text.replaceAll("[\\p{Cc}\\u202a-\\u202e\\u2066-\\u2069]", " ");
    }

    /** Returns true if standard error, where progress is printed, is a terminal. */
    public static boolean stderrIsTerminal() {
        if ("dumb".equals(System.getenv("TERM"))) {
            return false;
        }
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts/|tty).*");
        } catch (IOException e) {
            // On systems that have no /proc, use the property that the launcher script sets.
            return Boolean.getBoolean("kafkabench.terminal");
        }
    }
}
