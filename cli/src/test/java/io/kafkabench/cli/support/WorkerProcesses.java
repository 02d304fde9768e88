package io.kafkabench.cli.support;

import io.kafkabench.cli.local.Launcher;
import io.kafkabench.cli.local.ProcessLauncher;
import io.kafkabench.cli.process.ChildJvm;
import io.kafkabench.core.memory.WorkerMemory;
import io.kafkabench.worker.WorkerMain;
import io.kafkabench.worker.connection.Mounts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Starts worker processes under a wrapper command, such as taskset, and with extra JVM options. */
public record WorkerProcesses(List<String> wrapper, List<String> jvmOptions) implements Launcher {
    @Override
    public Launched worker(WorkerMemory memory, int index, Path folder, Mounts mounts) throws IOException {
        Path log = folder.resolve(index + ".log");
        List<String> command = Stream.of(
                        wrapper,
                        List.of(Path.of(System.getProperty("java.home"), "bin", "java")
                                .toString()),
                        memory.jvmOptions(true, ""),
                        jvmOptions,
                        List.of(
                                WorkerMain.class.getName(),
                                "local",
                                mounts.root().toString(),
                                Integer.toString(index),
                                folder.toString()))
                .flatMap(List::stream)
                .toList();
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        return ProcessLauncher.launched(new ChildJvm(builder.start(), log));
    }
}
