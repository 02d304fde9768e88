package io.kafkabench.cli.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** Holds a process that the test started to a share of one core, with a cgroup of its own, as a container's limit would. */
public final class CpuLimit implements AutoCloseable {
    private static final Path ROOT = Path.of("/sys/fs/cgroup/cpu");

    private final Path group = ROOT.resolve("kafkabench-" + UUID.randomUUID());
    private final String pid;
    private final Path original;

    public CpuLimit(long process) throws IOException {
        Prerequisites.require(Files.isWritable(ROOT.resolve("cgroup.procs")), "the right to create a cgroup v1 group");
        pid = Long.toString(process);
        original = Path.of(ROOT
                + Files.readAllLines(Path.of("/proc", pid, "cgroup")).stream()
                        .filter(line -> line.matches("\\d+:(.*,)?cpu[,:].*"))
                        .findFirst()
                        .orElseThrow()
                        .split(":", 3)[2]);
        Files.writeString(Files.createDirectory(group).resolve("cgroup.procs"), pid);
    }

    public void set(double cores) throws IOException {
        Files.writeString(
                group.resolve("cpu.cfs_quota_us"), cores >= 1 ? "-1" : Long.toString(Math.round(cores * 100_000)));
    }

    @Override
    public void close() throws IOException {
        Files.writeString(original.resolve("cgroup.procs"), pid);
        Files.delete(group);
    }
}
