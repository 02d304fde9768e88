package io.kafkabench.cli.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.api.units.ByteSizes;
import io.kafkabench.cli.process.BadInputException;
import io.kafkabench.protocol.text.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;

/** Reads the files that the user names. The name {@code -} means standard input. */
public final class InputFiles {
    static final int MAX_BYTES = 3 << 20;

    private InputFiles() {}

    public static byte[] bytes(String file, int maxBytes) {
        try (InputStream in = file.equals("-") ? System.in : Files.newInputStream(Path.of(file))) {
            byte[] bytes = in.readNBytes(maxBytes + 1);
            if (bytes.length > maxBytes) {
                throw new BadInputException(
                        name(file) + ": larger than the " + ByteSizes.brief(maxBytes) + " that such a file may have");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw new BadInputException(file + ": no such file");
        } catch (IOException | InvalidPathException e) {
            throw new BadInputException(name(file) + ": cannot be read: "
                    + (e instanceof AccessDeniedException ? "permission denied" : e.getMessage()));
        }
    }

    public static String text(String file) {
        return decode(file, bytes(file, MAX_BYTES));
    }

    public static String decode(String file, byte[] bytes) {
        return TextFiles.decode(bytes).orElseThrow(() -> {
            String lenient = new String(bytes, UTF_8);
            long line = lenient.substring(0, Math.max(0, lenient.indexOf('\ufffd')))
                            .chars()
                            .filter(c -> c == '\n')
                            .count()
                    + 1;
            return new BadInputException(name(file) + ":" + line + ": not UTF-8 text. Save it as UTF-8");
        });
    }

    public static Map<String, String> properties(String file) {
        return properties(name(file), bytes(file, MAX_BYTES));
    }

    public static Map<String, String> properties(String where, byte[] bytes) {
        try {
            return TextFiles.properties(decode(where, bytes));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(where
                    + ": has a backslash and a u that are not a valid Unicode escape. Write each backslash twice");
        }
    }

    public static String name(String file) {
        return file.equals("-") ? "standard input" : file;
    }
}
