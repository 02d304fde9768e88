package io.kafkabench.bench;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the kernel's statistics of a process and all its descendants, and signals them together. */
final class ProcessTree implements AutoCloseable {
    private final Process root;

    /** The last reading of each thread, which is kept when the thread ends. */
    private final Map<Path, Long> cpuNanos = new HashMap<>();

    private final Set<Path> compilerThreads = new HashSet<>();

    record CpuTime(long nanos, long compilerNanos) {}

    ProcessTree(List<String> command, Path log) throws IOException {
        this.root = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    private List<ProcessHandle> all() {
        return Stream.concat(Stream.of(root.toHandle()), root.descendants()).toList();
    }

    boolean isAlive() {
        return root.isAlive();
    }

    void signal(String name) throws IOException {
        new ProcessBuilder(
                        "/bin/sh",
                        "-c",
                        "kill -" + name
                                + all().stream()
                                        .map(process -> " " + process.pid())
                                        .collect(joining()))
                .start()
                .onExit()
                .join();
    }

    CpuTime cpuTime() {
        for (ProcessHandle process : all()) {
            for (File thread : requireNonNullElse(proc(process, "task").toFile().listFiles(), new File[0])) {
                lines(thread.toPath().resolve("schedstat"))
                        .forEach(line -> cpuNanos.put(thread.toPath(), Long.parseLong(line.split(" ", -1)[0])));
                if (lines(thread.toPath().resolve("comm")).anyMatch(name -> name.contains("CompilerThre"))) {
                    compilerThreads.add(thread.toPath());
                }
            }
        }
        return new CpuTime(
                cpuNanos.values().stream().mapToLong(Long::longValue).sum(),
                compilerThreads.stream()
                        .mapToLong(thread -> cpuNanos.getOrDefault(thread, 0L))
                        .sum());
    }

    /** Sums a field of a file in /proc over the processes. */
    long sum(String file, String field) {
        return all().stream()
                .flatMap(process -> lines(proc(process, file)))
                .filter(line -> line.startsWith(field))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .sum();
    }

    /** Returns no lines for a process or thread that has just ended. */
    private static Stream<String> lines(Path file) {
        try {
            return Files.readAllLines(file).stream();
        } catch (IOException e) {
            return Stream.empty();
        }
    }

    private static Path proc(ProcessHandle process, String file) {
        return Path.of("/proc", Long.toString(process.pid()), file);
    }

    @Override
    public void close() {
        all().forEach(ProcessHandle::destroyForcibly);
        root.onExit().join();
    }
}
