package io.kafkabench.cli.local;

import io.kafkabench.api.status.Notice;
import io.kafkabench.core.plan.WorkerMemory;
import io.kafkabench.worker.connection.Mounts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Starts a local run's workers. */
public interface Launcher {
    Launched worker(WorkerMemory memory, int index, Path folder, Mounts mounts) throws IOException;

    /** A worker that was started. */
    interface Launched {
        /** How it ended; empty while it runs. */
        Optional<Notice> exit();

        /** Returns once it has ended. */
        void kill();
    }
}
