package io.kafkabench.worker.monitoring;

import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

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

    /** Holds a thread's nanoseconds of running and of waiting for a CPU. Linux keeps 15 characters of its name. */
    record ThreadTime(String name, long running, long waiting) {
        ThreadTime since(@Nullable ThreadTime earlier) {
            return earlier == null ? this : new ThreadTime(name, running - earlier.running, waiting - earlier.waiting);
        }
    }

    /** Returns the times by thread ID. JIT threads send no load and are left out. */
    static Map<String, ThreadTime> threadTimes() {
        Map<String, ThreadTime> times = new HashMap<>();
        for (File thread : requireNonNullElse(new File("/proc/self/task").listFiles(), new File[0])) {
            List<String> stat = words(thread.toPath().resolve("schedstat"));
            String name = String.join(" ", words(thread.toPath().resolve("comm")));
            if (stat.size() >= 2 && !name.contains("CompilerThre")) {
                times.put(
                        thread.getName(),
                        new ThreadTime(name, Long.parseLong(stat.get(0)), Long.parseLong(stat.get(1))));
            }
        }
        return times;
    }
}
