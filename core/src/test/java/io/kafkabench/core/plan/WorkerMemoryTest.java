package io.kafkabench.core.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.kafkabench.core.Specs;
import io.kafkabench.core.spec.SpecReader;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkerMemoryTest {
    private static final String FLAT_OUT = "records: {size: 100}, producers: {rate: Unlimited}";
    private static final long MIB = 1 << 20;

    private static WorkerMemory memory(String yaml) {
        return WorkerMemory.of(Specs.planner(yaml).plan(0), SpecReader.read(Specs.json(yaml)));
    }

    private static long heap(String records) {
        return Specs.planner("engine: Batch, consumers: {groups: 0}, records: {size: 1000, " + records + "}")
                .plan(0)
                .heapBytes();
    }

    @Test
    void aLightLoadLeavesTheCollectorToTheJvm() {
        assertThat(memory("").jvmOptions(true, "")).noneMatch(option -> option.contains("GC"));
    }

    @Test
    void aFlatOutLoadGetsAThroughputCollectorThatSuitsItsCores() {
        assertThat(memory(FLAT_OUT).jvmOptions(true, "")).contains("-XX:+UseParallelGC");
        assertThat(memory(FLAT_OUT).jvmOptions(false, "-Dname=value")).contains("-XX:+UseSerialGC");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"-XX:+UseZGC", "-Dname=value -XX:+UseG1GC", "-Xmx200m", "-XX:MaxRAMPercentage=50", "@options"})
    void aUsersOwnTuningIsNotContradicted(String own) {
        List<String> options = memory(FLAT_OUT).jvmOptions(true, own);
        assertThat(options).noneMatch(option -> option.matches(".*GC|-Xm[sn].*"));
    }

    @ParameterizedTest
    @ValueSource(ints = {300, 512, 1024, 8192})
    void aFlatOutWorkerStaysWithinItsLimit(int mebibytes) {
        WorkerMemory memory = memory(FLAT_OUT + ", workers: {resources: {limits: {memory: " + mebibytes + "Mi}}}");
        assertThat(memory.heapBytes() + memory.directBytes()).isLessThanOrEqualTo(mebibytes * MIB * 8 / 10);
        assertThat(memory.youngBytes()).isPositive().isLessThan(memory.heapBytes());
    }

    @Test
    void theHeapHoldsEveryKeyAndThePoolOfHeaders() {
        String keys = "keys: {distribution: Uniform, size: 96, count: %d}";
        // Each key also has a hash of four bytes. A plan's heap is rounded to whole MiB.
        assertThat(heap(keys.formatted(1_000_000)) - heap(keys.formatted(100_000)))
                .isBetween(90_000_000 - MIB, 90_000_000 + MIB);
        assertThat(heap("headers: [{name: trace, size: 1}]") - heap("")).isBetween(15 * MIB, 17 * MIB);
    }
}
