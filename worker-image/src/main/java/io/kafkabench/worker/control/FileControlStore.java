package io.kafkabench.worker.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.protocol.kubernetes.ConfigMapKeys;
import io.kafkabench.worker.runtime.Threads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps a local run's documents in one folder. Files are replaced by renaming, so a reader never sees half of one. */
public final class FileControlStore implements ControlStore {

    private static final long SOON_NANOS = 2_000_000_000;
    private static final long QUICK_POLL_NANOS = 5_000_000;
    private static final long SLOW_POLL_NANOS = 100_000_000;

    private final Path folder;
    private final int worker;
    private volatile boolean closed;

    public FileControlStore(Path folder, int worker) {
        this.folder = folder;
        this.worker = worker;
    }

    public Path file(String key) {
        return folder.resolve(key.equals(ConfigMapKeys.CONTROL) ? key : worker + "." + key);
    }

    @Override
    public boolean claim(String identity) {
        try {
            Files.writeString(file(ConfigMapKeys.CLAIM), identity, StandardOpenOption.CREATE_NEW);
            return true;
        } catch (FileAlreadyExistsException e) {
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Optional<String> control() {
        return read(ConfigMapKeys.CONTROL).map(bytes -> new String(bytes, UTF_8));
    }

    @Override
    public void watch(Consumer<Optional<String>> listener) {
        Threads.start("control", () -> {
            Object seen = null;
            long changedAt = 0;
            while (!closed) {
                Object version = version(ConfigMapKeys.CONTROL);
                if (!version.equals(seen)) {
                    seen = version;
                    listener.accept(control());
                    changedAt = System.nanoTime();
                }
                LockSupport.parkNanos(pollNanos(changedAt));
            }
        });
    }

    @Override
    public synchronized void publish(String report, byte @Nullable [] finalReport) {
        if (closed) {
            return;
        }
        if (finalReport != null) {
            write(ConfigMapKeys.FINAL_REPORT, finalReport);
        }
        write(ConfigMapKeys.REPORT, report.getBytes(UTF_8));
    }

    /** Returns how long to wait before looking at the files again. Between two steps, one change soon follows another. */
    public static long pollNanos(long controlChangedAt) {
        return System.nanoTime() - controlChangedAt < SOON_NANOS ? QUICK_POLL_NANOS : SLOW_POLL_NANOS;
    }

    /** Returns a value that changes whenever the file is replaced, which is far cheaper than reading it. */
    public Object version(String key) {
        try {
            BasicFileAttributes file = Files.readAttributes(file(key), BasicFileAttributes.class);
            return Arrays.asList(file.lastModifiedTime(), file.size(), file.fileKey());
        } catch (IOException e) {
            return List.of();
        }
    }

    public Optional<byte[]> read(String key) {
        try {
            return Optional.of(Files.readAllBytes(file(key)));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void write(String key, byte[] content) {
        try {
            Files.move(Files.write(file(key + ".new"), content), file(key), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for a report that is being written, and drops later ones, so that the folder can be deleted. */
    @Override
    public synchronized void close() {
        closed = true;
    }
}
