package io.kafkabench.cli.process;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.UserPrincipal;
import java.util.Comparator;
import java.util.stream.Stream;

/**
 * A temporary folder that only its owner can read. Closing it deletes it and its contents. Its process holds a lock on a
 * file beside it, so that a later one can tell that it was left behind by a process that was killed, and delete it.
 */
public final class ScratchFolder implements AutoCloseable {
    private static final String PREFIX = "kafkabench-";
    private static final String OWN_PREFIX = PREFIX + ProcessHandle.current().pid() + "-";

    private final Path path;
    private final FileChannel lock;

    private ScratchFolder(Path path, FileChannel lock) {
        this.path = path;
        this.lock = lock;
    }

    public static ScratchFolder create() throws IOException {
        Path path = Files.createTempDirectory(OWN_PREFIX);
        FileChannel lock =
                FileChannel.open(path.resolve("lock"), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        var unused = lock.lock();
        Files.move(path.resolve("lock"), lockFile(path));
        deleteAbandoned(requireNonNull(path.getParent()), Files.getOwner(path));
        return new ScratchFolder(path, lock);
    }

    /** Opening and closing one of this process's own lock files would release its lock. */
    private static void deleteAbandoned(Path parent, UserPrincipal owner) throws IOException {
        try (DirectoryStream<Path> folders = Files.newDirectoryStream(parent, PREFIX + "[0-9]*-*[0-9]")) {
            for (Path folder : folders) {
                if (!String.valueOf(folder.getFileName()).startsWith(OWN_PREFIX)) {
                    try (FileChannel lock =
                            FileChannel.open(lockFile(folder), StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
                        if (Files.getOwner(folder, LinkOption.NOFOLLOW_LINKS).equals(owner) && lock.tryLock() != null) {
                            delete(folder);
                        }
                    } catch (IOException | UncheckedIOException e) {
                        // It is another user's, or another process is deleting it.
                    }
                }
            }
        }
    }

    public Path path() {
        return path;
    }

    private static Path lockFile(Path folder) {
        return folder.resolveSibling(folder.getFileName() + ".lock");
    }

    static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(file);
            }
        }
        Files.deleteIfExists(lockFile(folder));
    }

    @Override
    public void close() throws IOException {
        try (lock) {
            delete(path);
        }
    }
}
