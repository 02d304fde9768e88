package io.kafkabench.worker.monitoring;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the CPU limit and throttling of this container from cgroup v2 or v1. Outside a container there is no limit. */
public record Cgroup(Path root) {
    public static final Cgroup OWN = new Cgroup(Path.of("/sys/fs/cgroup"));

    /** Counts the scheduling periods in which the container wanted to run, and those in which it was throttled. */
    public record Throttling(long periods, long throttled) {}

    public Optional<Throttling> throttling() {
        List<String> stat = Stream.concat(words("cpu.stat").stream(), words("cpu/cpu.stat").stream())
                .toList();
        int periods = stat.indexOf("nr_periods");
        int throttled = stat.indexOf("nr_throttled");
        return periods < 0 || throttled < 0
                ? Optional.empty()
                : Optional.of(
                        new Throttling(Long.parseLong(stat.get(periods + 1)), Long.parseLong(stat.get(throttled + 1))));
    }

    double availableCores() {
        List<String> quota = Stream.of("cpu.max", "cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us")
                .flatMap(file -> words(file).stream())
                .toList();
        int cores = Runtime.getRuntime().availableProcessors();
        return quota.size() >= 2 && quota.get(0).matches("\\d+")
                ? Math.min(cores, Double.parseDouble(quota.get(0)) / Double.parseDouble(quota.get(1)))
                : cores;
    }

    /** Outside a container, the root group is mounted, and this process's own is somewhere under it. */
    public static Cgroup ofThisProcess() {
        for (String line : SystemFiles.words(Path.of("/proc/self/cgroup"))) {
            String[] parts = line.split(":", 3);
            if (parts.length == 3
                    && (parts[1].isEmpty() || List.of(parts[1].split(",", -1)).contains("cpu"))) {
                Path own = Path.of(OWN.root().toString(), parts[1].isEmpty() ? "" : "cpu", parts[2]);
                if (Files.exists(own.resolve("cpu.stat"))) {
                    return new Cgroup(own);
                }
            }
        }
        return OWN;
    }

    private List<String> words(String file) {
        return SystemFiles.words(root.resolve(file));
    }
}
