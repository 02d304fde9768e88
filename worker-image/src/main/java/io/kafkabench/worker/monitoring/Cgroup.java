package io.kafkabench.worker.monitoring;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the CPU limit and throttling of this container from cgroup v2 or v1. Outside a container there is no limit. */
record Cgroup(Path root) {
    static final Cgroup OWN = new Cgroup(Path.of("/sys/fs/cgroup"));

    /** Counts the scheduling periods in which the container wanted to run, and those in which it was throttled. */
    record Throttling(long periods, long throttled) {}

    Optional<Throttling> throttling() {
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

    private List<String> words(String file) {
        return SystemFiles.words(root.resolve(file));
    }
}
