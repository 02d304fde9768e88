package io.kafkabench.cli.local;

import io.kafkabench.api.status.Notice;
import io.kafkabench.core.memory.WorkerMemory;
import io.kafkabench.worker.connection.Mounts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Starts a local run's workers. */
public interface Launcher {
    Launched worker(WorkerMemory memory, int index, Path folder, Mounts mounts) throws IOException;

    /** A handle on a worker that has been started. */
    interface Launched {
        /** Returns why the worker exited, or empty while it is running. */
        Optional<Notice> exit();

        /** Kills the worker, and waits until it has exited. */
        void kill();
    }
}
