package io.kafkabench.worker.monitoring;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads files under /proc and /sys, which not every system has. */
final class SystemFiles {
    private SystemFiles() {}

    /** Returns the file's words, or an empty list if it cannot be read. */
    static List<String> words(Path file) {
        try {
            return List.of(Files.readString(file).strip().split("\\s+"));
        } catch (IOException e) {
            return List.of();
        }
    }

    /** Returns each thread's nanoseconds running and waiting for a CPU. JIT threads send no load and are left out. */
    static Map<String, List<Long>> threadTimes() {
        Map<String, List<Long>> times = new HashMap<>();
        for (File thread : requireNonNullElse(new File("/proc/self/task").listFiles(), new File[0])) {
            List<String> stat = words(thread.toPath().resolve("schedstat"));
            if (stat.size() >= 2
                    && !String.join(" ", words(thread.toPath().resolve("comm"))).contains("CompilerThre")) {
                times.put(thread.getName(), List.of(Long.parseLong(stat.get(0)), Long.parseLong(stat.get(1))));
            }
        }
        return times;
    }
}
