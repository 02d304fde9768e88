package io.kafkabench.worker.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kafkabench.api.exchange.Keys;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A local run's documents, in one folder. Files are replaced by renaming, so a reader never sees half of one. */
public record FileExchange(Path folder, int worker) implements Exchange {

    public Path file(String key) {
        return folder.resolve(key.equals(Keys.CONTROL) ? key : worker + "." + key);
    }

    @Override
    public boolean claim(String identity) {
        try {
            Files.writeString(file(Keys.CLAIM), identity, StandardOpenOption.CREATE_NEW);
            return true;
        } catch (FileAlreadyExistsException e) {
            return false;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Optional<String> control() {
        return read(Keys.CONTROL).map(bytes -> new String(bytes, UTF_8));
    }

    @Override
    public void watch(java.util.function.Consumer<String> listener) {
        // Polling a file is quick enough.
    }

    @Override
    public Duration pollInterval() {
        return Duration.ofMillis(30);
    }

    @Override
    public void publish(String report, byte @Nullable [] finalReport) {
        if (finalReport != null) {
            write(Keys.FINAL_REPORT, finalReport);
        }
        write(Keys.REPORT, report.getBytes(UTF_8));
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

    @Override
    public void close() {}
}
