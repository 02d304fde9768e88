package io.kafkabench.cli.output;

import io.kafkabench.cli.process.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The files that a command writes. */
public final class OutputFiles {
    private OutputFiles() {}

    /** Called before a run, so that an hour's figures are not lost to a typing error. */
    public static void requireWritable(String option, @Nullable Path file) {
        if (file == null) {
            return;
        }
        Path folder = file.toAbsolutePath().getParent();
        if (Files.isDirectory(file)
                || (Files.exists(file)
                        ? !Files.isWritable(file)
                        : folder == null || !Files.isDirectory(folder) || !Files.isWritable(folder))) {
            throw new BadInputException(
                    option + " " + file + ": must be a file that can be written, in a folder that exists");
        }
    }
}
