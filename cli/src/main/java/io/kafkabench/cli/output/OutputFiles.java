package io.kafkabench.cli.output;

import io.kafkabench.cli.process.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Checks the files that a command will write. */
public final class OutputFiles {
    private OutputFiles() {}

    /** Throws unless the file can be written. It is called before a run, so that a typo does not lose the results. */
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
