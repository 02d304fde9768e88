package io.kafkabench.cli.local;

import static java.util.stream.Collectors.joining;

import io.kafkabench.api.status.Notice;
import io.kafkabench.cli.process.ChildJvm;
import io.kafkabench.core.memory.WorkerMemory;
import io.kafkabench.protocol.kubernetes.ExitCodes;
import io.kafkabench.worker.WorkerMain;
import io.kafkabench.worker.connection.Mounts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Runs each worker in a JVM of its own, as a cluster does. {@code jars} are added to its class path. */
public record ProcessLauncher(List<Path> jars) implements Launcher {
    @Override
    public Launched worker(WorkerMemory memory, int index, Path folder, Mounts mounts) throws IOException {
        return launched(ChildJvm.start(
                WorkerMain.class,
                jars,
                memory.jvmOptions(
                        Runtime.getRuntime().availableProcessors() > 1,
                        System.getenv().entrySet().stream()
                                .filter(each -> WorkerMemory.holdsJvmOptions(each.getKey()))
                                .map(Map.Entry::getValue)
                                .collect(joining(" "))),
                List.of("local", mounts.root().toString(), Integer.toString(index), folder.toString()),
                folder.resolve(index + ".log")));
    }

    public static Launched launched(ChildJvm child) {
        return new Launched() {
            @Override
            public Optional<Notice> exit() {
                return child.process().isAlive()
                        ? Optional.empty()
                        : Optional.of(ExitCodes.explain(child.process().exitValue(), child.lastLogLine()));
            }

            @Override
            public void kill() {
                child.kill();
            }
        };
    }
}
