package io.kafkabench.cli.input;

import io.kafkabench.cli.process.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import picocli.CommandLine.Option;

/** The option of {@code run} and {@code install} that adds jars to the workers' class path. */
public final class AddedJars {
    @Option(
            names = "--jar",
            paramLabel = "FILE",
            description = "Adds a jar to the workers, such as one with your own partitioner. Repeat it for several.")
    List<Path> files = new ArrayList<>();

    /** Throws {@link BadInputException} if one is not a jar. */
    public List<Path> paths() {
        for (Path file : files) {
            try {
                new JarFile(file.toFile()).close();
            } catch (IOException e) {
                throw new BadInputException(
                        "--jar " + file + ": " + (Files.exists(file) ? "is not a jar file" : "no such file"));
            }
        }
        return files.stream().map(Path::toAbsolutePath).toList();
    }
}
