package io.kafkabench.cli.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Text on a terminal. */
public final class Terminal {
    private Terminal() {}

    /** Names and messages come from resources and brokers, and must not be able to steer a terminal. */
    public static String plain(String text) {
        return text.replaceAll("[\\p{Cc}\\u202a-\\u202e\\u2066-\\u2069]", " ");
    }

    /** True if standard error, where progress goes, is a terminal. */
    public static boolean showsProgress() {
        if ("dumb".equals(System.getenv("TERM"))) {
            return false;
        }
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts/|tty).*");
        } catch (IOException e) {
            // The launcher script knows, on systems that have no /proc.
            return Boolean.getBoolean("kafkabench.terminal");
        }
    }
}
