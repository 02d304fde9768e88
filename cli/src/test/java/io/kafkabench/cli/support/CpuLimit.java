package io.kafkabench.cli.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** Holds a process that the test started to a share of one core, with a cgroup of its own, as a container's limit would. */
public final class CpuLimit implements AutoCloseable {
    private static final boolean V2 = Files.exists(Path.of("/sys/fs/cgroup/cgroup.controllers"));
    private static final Path ROOT = Path.of(V2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu");
    private final Path group = ROOT.resolve("kafkabench-" + UUID.randomUUID());
    private final String pid;
    private final Path original;

    public CpuLimit(long process) throws IOException {
        Prerequisites.require(
                Files.isWritable(ROOT.resolve("cgroup.procs"))
                        && (!V2
                                || Files.readString(ROOT.resolve("cgroup.subtree_control"))
                                        .matches("(?s).*\\bcpu\\b.*")),
                "the right to create a cgroup with a CPU limit");
        pid = Long.toString(process);
        original = Path.of(ROOT
                + Files.readAllLines(Path.of("/proc", pid, "cgroup")).stream()
                        .filter(line -> line.matches(V2 ? "0::.*" : "\\d+:(.*,)?cpu[,:].*"))
                        .findFirst()
                        .orElseThrow()
                        .split(":", 3)[2]);
        Files.writeString(Files.createDirectory(group).resolve("cgroup.procs"), pid);
    }

    public void set(double cores) throws IOException {
        Files.writeString(
                group.resolve(V2 ? "cpu.max" : "cpu.cfs_quota_us"),
                cores < 1 ? Long.toString(Math.round(cores * 100_000)) : V2 ? "max" : "-1");
    }

    @Override
    public void close() throws IOException {
        Files.writeString(original.resolve("cgroup.procs"), pid);
        Files.delete(group);
    }
}
