package io.kafkabench.worker.disruption;

import io.kafkabench.worker.connection.Mounts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * The files through which worker 0 tells the command that owns the embedded brokers which state each should be in, and
 * through which that command reports the state that each has.
 */
public record EmbeddedBrokerFiles(Mounts mounts) {
    public enum State {
        Running,
        /** The process has been sent SIGTERM. */
        Stopped,
        Killed,
        Frozen
    }

    public State wanted(int broker) {
        return read(broker + ".wanted");
    }

    void setWanted(int broker, State state) {
        write(broker + ".wanted", state);
    }

    public State actual(int broker) {
        return read(broker + ".actual");
    }

    public void setActual(int broker, State state) {
        write(broker + ".actual", state);
    }

    /** Returns true if a command serves this broker's files. */
    boolean isServed(int broker) {
        return Files.exists(folder().resolve(broker + ".actual"));
    }

    private Path folder() {
        return mounts.root().resolve("embedded-brokers");
    }

    private State read(String name) {
        try {
            return Files.exists(folder().resolve(name))
                    ? State.valueOf(Files.readString(folder().resolve(name)))
                    : State.Running;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void write(String name, State state) {
        try {
            Path partial = Files.writeString(Files.createDirectories(folder()).resolve(name + ".new"), state.name());
            Files.move(partial, folder().resolve(name), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
