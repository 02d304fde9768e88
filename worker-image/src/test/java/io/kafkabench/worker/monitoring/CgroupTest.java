package io.kafkabench.worker.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CgroupTest {
    @TempDir
    Path root;

    @Test
    void readsVersionTwo() throws IOException {
        Files.writeString(root.resolve("cpu.stat"), "usage_usec 5\nnr_periods 40\nnr_throttled 30\nthrottled_usec 9\n");
        Files.writeString(root.resolve("cpu.max"), "25000 100000\n");
        assertThat(new Cgroup(root).throttling()).contains(new Cgroup.Throttling(40, 30));
        assertThat(new Cgroup(root).availableCores()).isEqualTo(0.25);
    }

    @Test
    void readsVersionOneWithNoLimit() throws IOException {
        Files.writeString(
                Files.createDirectory(root.resolve("cpu")).resolve("cpu.stat"), "nr_periods 0\nnr_throttled 0\n");
        Files.writeString(root.resolve("cpu/cpu.cfs_quota_us"), "-1\n");
        Files.writeString(root.resolve("cpu/cpu.cfs_period_us"), "100000\n");
        assertThat(new Cgroup(root).throttling()).contains(new Cgroup.Throttling(0, 0));
        assertThat(new Cgroup(root).availableCores())
                .isEqualTo(Runtime.getRuntime().availableProcessors());
    }
}
